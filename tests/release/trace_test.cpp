#include "tests/release/pinned.hpp"

namespace aoi::test {

TEST_CASE("a trace of 1.0.0 with no chance in it is written again") {
  const ReleaseCopy copy;
  copy.rerun("trace-fixed");
  check_cells(pinned("outputs/fixed.trace.csv"), copy / "fixed.trace.csv");
}

TEST_CASE("a random trace of 1.0.0 keeps its columns, length and start") {
  const ReleaseCopy copy;
  copy.rerun("trace-geometric");
  const auto then = csv_rows(pinned("outputs/geometric.trace.csv"));
  const auto now = csv_rows(copy / "geometric.trace.csv");
  require_columns(then[0], now[0]);
  CHECK(now.size() == then.size());
  for (const auto& cell : then[0]) CHECK_MESSAGE(now[0].at(cell.first) == cell.second, cell.first);
}

}  // namespace aoi::test
