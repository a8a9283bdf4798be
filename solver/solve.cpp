#include "solver/solve.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <utility>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "policies/table_policy.hpp"
#include "solver/exact/evaluation.hpp"
#include "solver/optimal/budget.hpp"
#include "solver/optimal/one_age.hpp"
#include "solver/optimal/rvi.hpp"

namespace aoi {
namespace {

Planned plan(const System& system, const SolveOptions& options) {
  const Planner planner = [&](const System& priced) {
    if (options.method == Method::fast) return plan_fast(priced, options.max_in_flight);
    // Meeting a budget takes tables that are right at prices a hair apart.
    const int cap = priced.cap.value_or(1);
    const double fine = 1e-12 * cap * std::max(1.0, priced.objective.penalty(cap) + priced.objective.request_cost);
    return plan_rvi(priced, options.max_in_flight,
                    priced.objective.max_rate ? std::min(options.epsilon, fine) : options.epsilon);
  };
  return system.objective.max_rate ? plan_within_budget(system, planner) : planner(system);
}

Policy policy_of(const Plan& plan, std::optional<int> max_in_flight) {
  const char* name = !max_in_flight ? "optimal" : max_in_flight == 1 ? "one-packet" : "two-packet";
  return table_policy(name, plan.to_table(), max_in_flight == 1 ? Sees::sink : Sees::everything);
}

// Each slot of a cycle can add a rounding error, and the bounds must hold in spite of them all.
double rounding_share(const System& system, double request_rate) {
  const double wait = request_rate > 0 ? 1 / request_rate : 0;
  return std::numeric_limits<double>::epsilon() *
         (256 + wait / 2 + 2 * (system.reverse.mean() + system.forward.mean()));
}

std::optional<std::string> cap_warning(System system, std::optional<int> max_in_flight, const std::string& name,
                                       double capped) {
  const int cap = *std::exchange(system.cap, std::nullopt);
  try {
    const double uncapped = plan(system, {.max_in_flight = max_in_flight}).value;
    if (std::abs(uncapped - capped) <= 1e-3 * uncapped) return std::nullopt;
    return fmt::format("the cap of {} moves the {} of {} by {:.3g}%: with no cap it is {:.8g}", cap,
                       system.objective.is_average_aoi() ? "average AoI" : "objective", name,
                       100 * std::abs(capped / uncapped - 1), uncapped);
  } catch (const LimitError&) {
    return fmt::format("the effect of the cap of {} is unknown: with no cap the system is too large to solve", cap);
  }
}

}  // namespace

Solution solve(const System& system, const SolveOptions& options) {
  validate(system);
  require_between("epsilon", options.epsilon, limits::min_epsilon, 1);
  if (options.max_in_flight) require_between("the most packets in flight", *options.max_in_flight, 1, 2);

  const Planned planned = plan(system, options);
  const Policy policy = policy_of(planned.plan, options.max_in_flight);
  const Metrics exact = evaluate(system, policy, averages_only);
  const double objective = planned.upper_bound ? planned.value : exact.objective;
  const double rounding = rounding_share(system, exact.request_rate) * std::abs(exact.objective);
  Solution solution{.policy = policy,
                    .average_aoi = system.objective.is_average_aoi() ? objective : exact.average_aoi,
                    .objective = objective,
                    .request_rate = exact.request_rate,
                    .lower_bound = std::min(planned.lower_bound, exact.objective) - rounding,
                    .upper_bound = std::max(planned.upper_bound.value_or(0), exact.objective) + rounding,
                    .states = planned.states,
                    .iterations = planned.iterations,
                    .converged = planned.converged,
                    .never_sends = planned.plan.never_sends()};

  // The bound and the policy's value come from separate computations, so their meeting checks both.
  const double promised = system.objective.max_rate ? 1e-7 : 1e-9;
  if (!planned.upper_bound &&
      std::abs(exact.objective - planned.lower_bound) >
          promised * exact.objective + (options.method == Method::rvi ? options.epsilon : 1e-250)) {
    solution.converged = false;
  }
  if (!solution.converged) {
    solution.warnings.push_back(fmt::format("{} did not converge; its least objective lies between {:.10g} and {:.10g}",
                                            policy.name(), solution.lower_bound, solution.upper_bound));
  }
  if (system.cap) {
    const auto warning = cap_warning(system, options.max_in_flight, policy.name(), exact.objective);
    if (warning) solution.warnings.push_back(*warning);
  }
  return solution;
}

}  // namespace aoi
