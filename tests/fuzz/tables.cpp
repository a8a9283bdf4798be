// Policy tables, as JSON and CSV, through to the policy that follows them.
#include "io/policy/table_files.hpp"
#include "policies/table_policy.hpp"
#include "tests/fuzz/input.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace aoi;
  using namespace aoi::fuzz;
  may_refuse([&] {
    const Table table = load_table(as_file(as_text(data, size))).table;
    require(!table_policy("fuzzed", table, view_needed(table, System::geometric(1, 1))).describe().empty());
    const double chance = table.advise({}).send;
    require(chance >= 0 && chance <= 1);
  });
  return 0;
}
