#include "cli/json_output.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/version.hpp"
#include "cli/console.hpp"
#include "cli/text_output.hpp"
#include "io/system_json.hpp"

namespace aoi::cli {
namespace {

Json counts_json(const std::optional<PacketCounts>& counts) {
  if (!counts) return {};
  return {{"sent", counts->sent},
          {"replaced", counts->replaced},
          {"delivered", counts->delivered},
          {"in_flight", counts->in_flight}};
}

}  // namespace

Json json_result(const Invocation& call) { return {{"version", version()}, {"command", call.command_line}}; }

Json json_result(const Invocation& call, const Job& job) {
  Json result = json_result(call);
  Json& inputs = result["inputs"] = to_json(job.system);
  const bool by_rvi = job.options.solve.method == Method::rvi;
  inputs["method"] = by_rvi ? "rvi" : "fast";
  inputs["epsilon"] = by_rvi ? Json(job.options.solve.epsilon) : Json();
  inputs["deadline"] = or_null(job.options.simulate.deadline);
  if (job.fit) {
    inputs["delays"] = call.settings.text("delays");
    result["slot_ms"] = job.fit->slot_ms;
  }
  return result;
}

void add_simulation_inputs(Json& result, const SimulateOptions& options) {
  result["inputs"].update({{"slots", or_null(options.slots)},
                           {"precision", or_null(options.precision)},
                           {"engine", to_string(options.engine)},
                           {"replay", options.replay != nullptr},
                           {"seed", options.seed}});
  result["seed"] = options.seed;
}

Json policy_json(const Policy& policy, std::optional<double> slot_ms) {
  Json thresholds;
  if (policy.thresholds()) {
    for (const auto threshold : *policy.thresholds()) thresholds.push_back(or_null(threshold));
  }
  return {{"name", policy.name()},
          {"sees", to_string(policy.sees())},
          {"rule", policy.describe(slot_ms)},
          {"thresholds", thresholds}};
}

Json metrics_json(const Metrics& metrics, std::optional<double> slot_ms) {
  Json quantiles = Json::object();
  for (const double level : quantile_levels)
    quantiles[fmt::format("{}", level)] = or_null(metrics.distribution.quantile(level));
  Json result{{"average_aoi", metrics.average_aoi},
              {"objective", metrics.objective},
              {"peak_aoi", metrics.peak_aoi},
              {"request_rate", metrics.request_rate},
              {"quantiles", quantiles},
              {"violation_probability", or_null(metrics.violation_probability)},
              {"unbounded", std::isinf(metrics.average_aoi)},
              {"stops_sending", metrics.stops_sending},
              {"settling_time", metrics.settling_time}};
  if (slot_ms) result["average_aoi_ms"] = aoi_ms(metrics.average_aoi, *slot_ms);
  return result;
}

Json estimate_json(const Estimate& estimate, std::optional<double> slot_ms) {
  Json result = metrics_json(estimate, slot_ms);
  result.update({{"std_error", estimate.std_error},
                 {"ci_low", estimate.ci_low},
                 {"ci_high", estimate.ci_high},
                 {"objective_std_error", estimate.objective_std_error},
                 {"request_rate_std_error", estimate.request_rate_std_error},
                 {"slots", estimate.slots},
                 {"quantile_slots", estimate.distribution_slots},
                 {"replications", estimate.replications},
                 {"warm_up", estimate.warm_up},
                 {"engine", to_string(estimate.engine)},
                 {"requests", counts_json(estimate.requests)},
                 {"updates", counts_json(estimate.updates)}});
  return result;
}

void print_json(const Json& result) { print(result.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'); }

}  // namespace aoi::cli
