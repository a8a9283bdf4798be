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
#include "solver/tolerances.hpp"

namespace aoi {
namespace {

Optimum optimise(const System& system, const SolveOptions& options) {
  const Optimiser optimiser = [&](const System& priced) {
    if (options.method == Method::fast) return optimise_one_age(priced, options.max_in_flight);
    // Meeting a budget takes tables that are right at prices a hair apart.
    const int cap = priced.cap.value_or(1);
    const double fine =
        tolerance::rounding * cap * std::max(1.0, priced.objective.penalty(cap) + priced.objective.request_cost);
    return optimise_by_rvi(priced, options.max_in_flight,
                           priced.objective.max_rate ? std::min(options.epsilon, fine) : options.epsilon);
  };
  return system.objective.max_rate ? optimise_within_budget(system, optimiser) : optimiser(system);
}

Policy policy_of(const Strategy& strategy, std::optional<int> max_in_flight) {
  const char* name = !max_in_flight ? "optimal" : max_in_flight == 1 ? "one-packet" : "two-packet";
  return table_policy(name, strategy.to_table(), max_in_flight == 1 ? Sees::sink : Sees::everything);
}

// Each slot of a cycle can add a rounding error, and the bounds must hold in spite of them all.
double rounding_share(const System& system, double request_rate) {
  const double wait = request_rate > 0 ? 1 / request_rate : 0;
  return std::numeric_limits<double>::epsilon() *
         (256 + wait / 2 + 2 * (system.reverse.mean() + system.forward.mean()));
}

std::optional<std::string> cap_warning(System system, std::optional<int> max_in_flight, const std::string& name,
                                       double capped) {
  constexpr double worth_telling = 1e-3;
  const int cap = *std::exchange(system.cap, std::nullopt);
  try {
    const double uncapped = optimise(system, {.max_in_flight = max_in_flight}).value;
    if (std::abs(uncapped - capped) <= worth_telling * uncapped) return std::nullopt;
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

  const Optimum optimum = optimise(system, options);
  const Policy policy = policy_of(optimum.strategy, options.max_in_flight);
  const Metrics exact = evaluate(system, policy, averages_only);
  const bool is_algorithm_1 = options.method == Method::rvi && !system.objective.max_rate;
  const double objective = is_algorithm_1 ? optimum.value : exact.objective;
  const double rounding = rounding_share(system, exact.request_rate) * std::abs(exact.objective);
  Solution solution{.policy = policy,
                    .average_aoi = system.objective.is_average_aoi() ? objective : exact.average_aoi,
                    .objective = objective,
                    .request_rate = exact.request_rate,
                    .lower_bound = std::min(optimum.lower_bound, exact.objective) - rounding,
                    .upper_bound = std::max(optimum.upper_bound, exact.objective) + rounding,
                    .states = optimum.states,
                    .iterations = optimum.iterations,
                    .converged = optimum.converged,
                    .never_sends = optimum.strategy.never_sends()};

  // The bound and the policy's value come from separate computations, so their meeting checks both.
  // A slot can cost 1 or more under any penalty, so a far smaller objective is known only to the rounding of 1.
  const double promised = system.objective.max_rate ? tolerance::optimum_within_budget : tolerance::optimum;
  const double slack = options.method == Method::rvi ? options.epsilon : rounding_share(system, exact.request_rate);
  if (!is_algorithm_1 && std::abs(exact.objective - optimum.lower_bound) > promised * exact.objective + slack) {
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
