#pragma once

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "experiments/job.hpp"

// Results as JSON. A number that is infinite or undefined is null.
namespace aoi::cli {

using Json = nlohmann::ordered_json;

// What every result starts with: the version and the command line.
Json json_result(const Invocation& call);
// With the system and the solver's options under "inputs", and the log's slot if there is one.
Json json_result(const Invocation& call, const Job& job);
void add_simulation_inputs(Json& result, const SimulateOptions& options);

Json policy_json(const Policy& policy, std::optional<double> slot_ms);
Json metrics_json(const Metrics& metrics, std::optional<double> slot_ms);
Json estimate_json(const Estimate& estimate, std::optional<double> slot_ms);

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

void print_json(const Json& result);

}  // namespace aoi::cli
