#include "tests/release/pinned.hpp"

namespace aoi::test {

TEST_CASE("each table of 1.0.0 evaluates to its pinned value") {
  const ReleaseCopy copy;
  const Json tables = pinned_json("tables/values.json");
  REQUIRE(!tables.empty());
  for (const auto& table : tables.items()) {
    const std::string system = table.value().at("system");
    const Json now = Json::parse(copy.run("aoi evaluate --json " + system + " --policy tables/" + table.key()));
    for (const auto& value : table.value().at("exact").items()) {
      CHECK_MESSAGE(now.at(value.key()).get<double>() == near(value.value().get<double>()), table.key(), ": ",
                    value.key());
    }
  }
}

}  // namespace aoi::test
