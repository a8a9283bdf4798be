#include "tests/release/pinned.hpp"

namespace aoi::test {

TEST_CASE("a result folder of 1.0.0 is reused whole") {
  const ReleaseCopy copy;
  const std::string results = "experiment/results/results.csv";
  std::filesystem::remove(copy / results);  // or a run that wrote nothing would pass
  const Json now = Json::parse(copy.run("aoi run experiment/experiment.toml --out experiment/results --json"));
  const Json points = pinned_json("outputs/run.json").at("points");
  CHECK(now.at("computed") == 0);
  CHECK(now.at("points") == points);
  CHECK(now.at("reused") == points);
  check_cells(pinned(results), copy / results);
}

}  // namespace aoi::test
