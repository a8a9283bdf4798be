#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {
namespace {

using Json = nlohmann::json;

std::string output_of(const std::string& script) {
  const Ran ran = shell(script);
  REQUIRE_MESSAGE(ran.status == 0, script, ": ", ran.err);
  return ran.out;
}

TEST_CASE("a table solved for other links gives its optimum again from either file") {
  for (const std::string links : {"--forward-loss 0.1:2", "--forward-queue fifo:3 --reverse-loss 0.1:2"}) {
    const std::string system = " --gamma 0.8 --mu 0.7 --json " + links;
    const std::string solve = "aoi solve" + system + " --out ";
    for (const std::string file : {"t.json", "t.csv", "t.csv --form full"}) {
      INFO(links, " ", file);
      const Scratch folder;
      const Json best = Json::parse(shell(solve + file, folder.path()).out);
      const Json again = Json::parse(shell("aoi evaluate" + system + " --policy t.*", folder.path()).out);
      CHECK(again.at("average_aoi").get<double>() == near(best.at("average_aoi").get<double>()));
    }
  }
}

TEST_CASE("a row with no exact values keeps their keys, with nulls") {
  const Json result = Json::parse(output_of(
      "aoi compare --reverse fixed:2 --forward fixed:3 --forward-queue pipe --policy always --slots 1e4 --json"));
  const Json& row = result.at("policies").at(0);
  for (const char* key : {"average_aoi", "request_rate", "unbounded", "stops_sending"})
    CHECK(row.at("exact").at(key).is_null());
  CHECK(row.at("simulated").at("average_aoi").get<double>() == near(3.5, 0.01));
  CHECK(row.at("agrees").is_null());
  CHECK(result.at("optimum").is_null());
  CHECK(result.at("agrees").is_null());
  CHECK_FALSE(result.at("warnings").empty());
}

TEST_CASE("lost packets are counted, and traced") {
  const std::string command = "aoi simulate --gamma 1 --mu 1 --forward-loss 0.25:2 --policy always --slots 1e5";
  const Json updates = Json::parse(output_of(command + " --json")).at("updates");
  CHECK(updates.at("lost").get<double>() / updates.at("sent").get<double>() == near(0.25, 0.05));
  CHECK(output_of(command + " --trace t.csv >/dev/null; head -1 t.csv")
            .ends_with(",action,forward_bad,request_lost,update_lost\n"));
}

TEST_CASE("an export has only the columns that its system and policy need") {
  const auto header = [](const std::string& flags) {
    return output_of("aoi export --gamma 0.5 --mu 0.5 --cap 4 --format csv --out m " + flags +
                     " >/dev/null; head -1 m.states.csv");
  };
  CHECK(header("").ends_with(",service_age,request_elapsed,update_elapsed,timer,unanswered\n"));
  CHECK(header("--forward-queue fifo:2 --reverse-loss 0.1:3 --policy retry:0:3")
            .ends_with(",update_elapsed,reverse_bad,queued_age_1,timer,unanswered,latest_request,action\n"));
}

TEST_CASE("a replay goes on without an exact value") {
  const Json result = Json::parse(output_of("aoi simulate --delays " + source_path("docs/samples/ping.txt").string() +
                                            " --forward-queue pipe --policy always --replay --slots 1e4 --json"));
  CHECK(result.at("average_aoi").is_number());
  CHECK(result.at("predicted").at("average_aoi").is_null());
}

}  // namespace
}  // namespace aoi::test
