#include "tests/release/pinned.hpp"

namespace aoi::test {

// The links that 1.0.0 made of round trips added up to half their variance.
TEST_CASE("a result folder of 1.0.0 is reused whole, but for its point from a log of round trips") {
  const ReleaseCopy copy;
  const std::string results = "experiment/results/results.csv";
  std::filesystem::remove(copy / results);  // or a run that wrote nothing would pass
  const Json now = Json::parse(copy.run("aoi run experiment/experiment.toml --out experiment/results --json"));
  const int points = pinned_json("outputs/run.json").at("points");
  CHECK(now.at("computed") == 1);
  CHECK(now.at("corrected") == 1);
  CHECK_CONTAINS(now.at("warnings").dump(), "experiment 'log': what 1.0.0 stored is corrected");
  CHECK(now.at("points") == points);
  CHECK(now.at("reused") == points - 1);
  check_cells(pinned(results), copy / results, [](const CsvRow& row) { return row.at("experiment") == "log"; });
}

}  // namespace aoi::test
