#include <algorithm>
#include <cmath>
#include <set>

#include "tests/release/pinned.hpp"

namespace aoi::test {
namespace {

// Prose, and how the work was laid out: only the key and its type are promised.
bool may_change(const std::string& key) {
  static const std::set<std::string> keys{"version",
                                          "warnings",
                                          "rule",
                                          "findings",
                                          "assumptions",
                                          "source",
                                          "settling_time",
                                          "warm_up",
                                          "iterations",
                                          "replications",
                                          "quantile_slots",
                                          "in_flight",
                                          "std_error",
                                          "objective_std_error",
                                          "request_rate_std_error"};
  return keys.contains(key);
}

// 1.0.0 made links of a log's round trips that added up to half its variance. What follows from the links' shape keeps
// only its keys and types; their means, and the replay of a policy that is not solved for them, keep their values.
bool is_corrected(const std::string& path) {
  static const std::vector<std::string> paths{"fit/reverse",
                                              "fit/forward",
                                              "fit/aoi_rounding_error",
                                              "fit-ping/reverse",
                                              "fit-ping/forward",
                                              "fit-ping/aoi_rounding_error",
                                              "simulate-replay/inputs/reverse",
                                              "simulate-replay/inputs/forward",
                                              "simulate-replay/predicted",
                                              "compare-replay/inputs/reverse",
                                              "compare-replay/inputs/forward",
                                              "compare-replay/optimum",
                                              "compare-replay/best_deployable/above_optimum",
                                              "compare-replay/policies/0/exact",
                                              "compare-replay/policies/0/simulated",
                                              "compare-replay/policies/0/replayed",
                                              "compare-replay/policies/1/exact",
                                              "compare-replay/policies/1/simulated",
                                              "compare-replay/policies/1/above_optimum"};
  return std::ranges::any_of(paths, [&](const std::string& start) { return (path + '/').starts_with(start + '/'); });
}

// How far a figure of the simulated `run` may move when a seed's digits change.
double leeway(const Json& run, const std::string& key, double value) {
  const double errors = 6 * std::sqrt(2.0);  // both runs err
  // Standard errors miss the cycle that the end of each replication cuts short.
  const double cut = 1e-3 * value;
  const auto error = [&](const char* name) { return errors * run.at(name).get<double>() + cut; };
  if (key == "average_aoi" || key == "ci_low" || key == "ci_high") return error("std_error");
  if (key == "average_aoi_ms") return error("std_error") * value / run.at("average_aoi").get<double>();
  if (key == "objective") return error("objective_std_error");
  if (key == "request_rate") return error("request_rate_std_error");
  // No error is reported for the rest, so these bounds suit the pinned runs of 4e5 slots.
  if (key == "violation_probability") return 0.015;
  if (key == "sent" || key == "replaced" || key == "delivered") return 0.02 * value + 8 * std::sqrt(value);
  if (key.starts_with("0.")) return 1 + 0.15 * value;  // a quantile
  return 0.03 * value;
}

// The chances in a "pmf:" text, which are exact values like any other.
Json chances(const Json& link) { return Json::parse("[" + link.get<std::string>().substr(4) + "]"); }

// `run` is the simulated result that the value belongs to, or null if the value is exact.
void check_value(const Json& then, const Json& now, const std::string& path, const std::string& key, const Json* run) {
  const std::string change = then.is_primitive() ? " was " + then.dump() + " and is " + now.dump() : "";
  INFO(path, change);
  const bool same_type =
      std::string(now.type_name()) == then.type_name() && (!then.is_number_integer() || now.is_number_integer());
  CHECK(same_type);
  if (!same_type || may_change(key) || (then.is_primitive() && is_corrected(path))) return;
  if (then.is_object()) {
    if (then.contains("std_error")) run = &then;
    if (key == "inputs" || key == "predicted") run = nullptr;
    for (const auto& member : then.items()) {
      const std::string& name = member.key();
      CHECK_MESSAGE(now.contains(name), "no key ", name);
      if (!now.contains(name)) continue;
      // The size of the solver's model may change, unlike that of an export.
      if (name == "states" && then.contains("iterations")) {
        CHECK(now.at(name).is_number_integer());
      } else {
        check_value(member.value(), now.at(name), std::string(path).append("/").append(name), name, run);
      }
    }
  } else if (then.is_array()) {
    REQUIRE(now.size() == then.size());
    for (std::size_t i = 0; i < then.size(); ++i)
      check_value(then[i], now[i], path + "/" + std::to_string(i), key, run);
  } else if (then.is_number()) {
    const double value = then.get<double>();
    // A difference that should be 0 keeps only its rounding, hence the floor.
    const double allowed = run ? leeway(*run, key, value) : 1e-9 * std::abs(value) + 1e-13;
    CHECK(std::abs(now.get<double>() - value) <= allowed);
  } else if (then.dump().starts_with("\"pmf:") && now.dump().starts_with("\"pmf:")) {
    check_value(chances(then), chances(now), path, key, nullptr);
  } else {
    CHECK(now == then);
  }
}

}  // namespace

TEST_CASE("each JSON result of 1.0.0 keeps its keys, types and values") {
  const ReleaseCopy copy;
  const Json commands = pinned_json("commands.json");
  REQUIRE(!commands.empty());
  for (const auto& job : commands.items()) {
    if (!contains(job.value().get<std::string>(), "--json")) continue;
    check_value(pinned_json("outputs/" + job.key() + ".json"), Json::parse(copy.rerun(job.key())), job.key(), "",
                nullptr);
  }
}

TEST_CASE("the links that 1.0.0 made of a log still give its exact values") {
  const Json then = pinned_json("outputs/compare-replay.json");
  const std::string link = then.at("inputs").at("forward");
  const Json now = Json::parse(ReleaseCopy().run(
      "aoi compare --policy optimal --policy zero-wait-1 --slots 4e5 --json --reverse " + link + " --forward " + link));
  for (std::size_t row = 0; row < 2; ++row) {
    Json exact = then.at("policies").at(row).at("exact");
    exact.erase("average_aoi_ms");
    check_value(exact, now.at("policies").at(row).at("exact"), "exact", "", nullptr);
  }
}

}  // namespace aoi::test
