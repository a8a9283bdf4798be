#include "solver/solve.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <list>
#include <mutex>
#include <tuple>
#include <utility>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "policies/baselines.hpp"
#include "policies/table_policy.hpp"
#include "solver/exact/evaluation.hpp"
#include "solver/exact/side_by_side.hpp"
#include "solver/law/dynamics.hpp"
#include "solver/optimal/budget.hpp"
#include "solver/optimal/one_age.hpp"
#include "solver/optimal/rising_caps.hpp"
#include "solver/optimal/rvi.hpp"
#include "solver/sink/best_table.hpp"
#include "solver/tolerances.hpp"

namespace aoi {
namespace {

// Each slot of a cycle can add a rounding error, and the bounds must hold in spite of them all.
double rounding_share(const System& system, double request_rate) {
  const double wait = request_rate > 0 ? 1 / request_rate : 0;
  return std::numeric_limits<double>::epsilon() *
         (256 + wait / 2 + 2 * (system.reverse.mean() + system.forward.mean()));
}

// The lower bound and the policy's exact value come from separate computations, so each checks the other. The solution
// has converged if they agree to the promised relative tolerance, or to within `slack`.
Solution checked(const System& system, std::optional<int> max_in_flight, const Optimum& optimum, double slack) {
  const char* name = !max_in_flight ? "optimal" : max_in_flight == 1 ? "one-packet" : "two-packet";
  Table table = optimum.strategy.to_table();
  const Sees sees = max_in_flight == 1 ? view_needed(table, system) : Sees::everything;
  const Policy policy = table_policy(name, std::move(table), sees);
  const Metrics& exact = *optimum.exact;
  const double promised = system.objective.max_rate ? tolerance::optimum_within_budget : tolerance::optimum;
  // A slot can cost 1 or more under any penalty, so a far smaller objective is known only to the rounding of 1.
  const double rounding = rounding_share(system, exact.request_rate);
  const double gap = std::abs(exact.objective - optimum.lower_bound);
  return {.policy = policy,
          .average_aoi = exact.average_aoi,
          .objective = exact.objective,
          .request_rate = exact.request_rate,
          .lower_bound =
              std::min(optimum.lower_bound, exact.objective) - rounding * std::min(exact.objective, 2 * optimum.value),
          .upper_bound = exact.objective * (1 + rounding),
          .states = optimum.states,
          .iterations = optimum.iterations,
          .converged =
              optimum.converged && std::isfinite(gap) && gap <= std::max(promised * exact.objective + rounding, slack),
          .never_sends = optimum.strategy.never_sends(),
          .price = optimum.price};
}

Solution by_algorithm_1(const System& system, const SolveOptions& options) {
  if (!system.cap) throw InputError("the seven-element state needs a cap");
  if (*system.cap > max_rvi_cap)
    throw LimitError(fmt::format("the seven-element state allows a cap of at most {}", max_rvi_cap));
  const StencilShape shape{Table::Form::full, options.max_in_flight, /*sends_behind=*/true};
  ValueIteration iteration(system, shape);
  const Optimum optimum = optimise_within_budget(system, [&](double request_cost) {
    // Under a budget, the tables must be right at Lagrange multipliers that differ only slightly.
    const double largest_value = *system.cap * std::max(1.0, system.objective.penalty(*system.cap) + request_cost);
    const double finest = system.objective.max_rate ? tolerance::rounding * largest_value : HUGE_VAL;
    return iteration.optimise(request_cost, std::min(options.epsilon, finest));
  });
  Solution solution = checked(system, options.max_in_flight, optimum, options.epsilon);
  if (system.objective.max_rate) return solution;
  constexpr double coarse = 0.01;
  if (solution.objective > 0 && options.epsilon > coarse * solution.objective) {
    const double least = optimise_by_rising_caps(system, options.max_in_flight, std::nullopt).value;
    solution.warnings.push_back(
        fmt::format("--epsilon, {:g}, is {} the objective, {:.3g}; use a smaller one, or the fast method",
                    options.epsilon, options.epsilon > least ? "larger than" : "over 1% of", least));
  }
  solution.objective = optimum.value;
  if (system.objective.is_average_aoi()) solution.average_aoi = optimum.value;
  solution.upper_bound = std::max(solution.upper_bound, optimum.upper_bound * (1 + tolerance::rounding));
  // The values can be too large for their last digits to move by less than epsilon.
  solution.converged =
      optimum.converged || optimum.upper_bound - optimum.lower_bound <= tolerance::rounding * optimum.value;
  return solution;
}

double gap_of(const Solution& solution) {
  return solution.lower_bound > 0 ? solution.upper_bound / solution.lower_bound - 1 : HUGE_VAL;
}

std::string bounds_text(const Solution& solution) {
  return fmt::format("its least objective lies between {:.10g} and {:.10g}", solution.lower_bound,
                     solution.upper_bound);
}

// With few packets in flight the same work reaches a far higher cap, so that table can be the best to be had.
Solution two_packet_table(const System& system, const SolveOptions& options, double lower_bound) {
  Solution solution = solve(system, {.max_in_flight = 2, .gap = options.gap, .known = options.known});
  solution.policy = solution.policy.with_name("optimal");
  solution.lower_bound = lower_bound;
  return solution;
}

Solution at_work_limit(Solution solution, const SolveOptions& options) {
  solution.converged = options.gap && gap_of(solution) <= *options.gap;
  solution.close_enough = !options.gap && gap_of(solution) <= tolerance::close_enough;
  solution.warnings.clear();
  if (solution.converged) return solution;
  solution.warnings = {fmt::format("{} stopped at its work limit with a gap of {:.4g}%: {}{}", solution.policy.name(),
                                   100 * gap_of(solution), bounds_text(solution),
                                   options.gap ? "" : "; --gap allows more work")};
  return solution;
}

Solution by_rising_caps(const System& system, const SolveOptions& options) {
  Optimum optimum;
  try {
    optimum = optimise_by_rising_caps(system, options.max_in_flight, options.gap);
  } catch (const LimitError&) {
    // Loss can only harm, and without it one age may be enough.
    System lossless = system;
    lossless.forward_loss = {};
    if (options.max_in_flight || lossless == system) throw;
    return at_work_limit(two_packet_table(system, options, solve(lossless).lower_bound), options);
  }
  // The bounds must not cross, whether or not they meet.
  const double slack = optimum.converged ? std::max(optimum.value - optimum.lower_bound, tolerance::optimum) : 0;
  optimum.converged = true;
  Solution solution = checked(system, options.max_in_flight, optimum, slack);
  if (solution.converged || !optimum.met_work_limit) return solution;
  if (!options.max_in_flight && gap_of(solution) > tolerance::close_enough) {
    Solution fewer = two_packet_table(system, options, solution.lower_bound);
    if (fewer.objective < solution.objective) solution = std::move(fewer);
  }
  return at_work_limit(std::move(solution), options);
}

// Where packets never meet, a free request can only help.
Solution by_sending_always(const System& system) {
  const Policy policy = always_policy().with_name("optimal");
  const Metrics exact = evaluate(system, policy, averages_only);
  return {.policy = policy,
          .average_aoi = exact.average_aoi,
          .objective = exact.objective,
          .request_rate = exact.request_rate,
          .lower_bound = exact.objective * (1 - tolerance::rounding),
          .upper_bound = exact.objective * (1 + tolerance::rounding),
          .converged = true};
}

Solution best_policy(const System& system, const SolveOptions& options) {
  const Objective& objective = system.objective;
  if (options.method == Method::rvi) return by_algorithm_1(system, options);
  if (one_age_accepts(system, options.max_in_flight)) {
    return checked(system, options.max_in_flight, optimise_one_age(system, options.max_in_flight), 0);
  }
  if (packets_never_meet(system) && !options.max_in_flight && objective.request_cost == 0 && objective.allows(1)) {
    return by_sending_always(system);
  }
  return by_rising_caps(system, options);
}

std::optional<std::string> cap_warning(System system, const SolveOptions& options, const Solution& solution) {
  constexpr double worth_telling = 1e-3;
  const std::optional<int> max_in_flight = options.max_in_flight;
  const int cap = *std::exchange(system.cap, std::nullopt);
  const double capped = solution.objective;
  const double error = options.method == Method::rvi ? options.epsilon : 0;
  // On other links a second solve would be slow, so the same policy is evaluated with no cap to give a bound.
  const bool solves_again = one_age_accepts(system, max_in_flight);
  try {
    const double uncapped = solves_again ? optimise_one_age(system, max_in_flight).value
                                         : evaluate(system, solution.policy, averages_only).objective;
    if (std::isfinite(uncapped) && std::abs(uncapped - capped) <= worth_telling * uncapped + error) return std::nullopt;
    const char* what = system.objective.is_average_aoi() ? "average AoI" : "objective";
    if (!solves_again) {
      return fmt::format("the cap of {} may move the {} of {}: with no cap it lies between {:.8g} and {:.8g}", cap,
                         what, solution.policy.name(), capped, uncapped);
    }
    return fmt::format("the cap of {} moves the {} of {} by {:.3g}%: with no cap it is {:.8g}", cap, what,
                       solution.policy.name(), 100 * std::abs(capped / uncapped - 1), uncapped);
  } catch (const LimitError&) {
    return fmt::format("the effect of the cap of {} is unknown: with no cap the system is too large to solve", cap);
  }
}

Solution solve_afresh(const System& system, const SolveOptions& options, const TuningAids& aids) {
  if (options.sees == Sees::sink)
    return best_at_sink(system, solve(system, {.gap = options.gap, .known = options.known}), options, aids);
  Solution solution = best_policy(system, options);
  solution.close_enough = solution.close_enough || solution.converged;
  if (!solution.converged && (solution.warnings.empty() || options.method == Method::rvi))
    solution.warnings.push_back(fmt::format("{} did not converge; {}", solution.policy.name(), bounds_text(solution)));
  if (const auto warning = system.cap ? cap_warning(system, options, solution) : std::nullopt) {
    solution.warnings.push_back(*warning);
  }
  return solution;
}

}  // namespace

class Solutions {
 public:
  Solution of(const System& system, const SolveOptions& options, const TuningAids& aids) {
    const Problem problem{
        system,      options.method, options.method == Method::rvi ? options.epsilon : 0, options.max_in_flight,
        options.gap, options.sees};
    std::unique_lock lock(mutex_);
    if (const auto known = std::ranges::find(solved_, problem, &Solved::first); known != solved_.end())
      return known->second;
    lock.unlock();
    Solution solution = solve_afresh(system, options, aids);
    lock.lock();
    constexpr std::size_t most_kept = 8;
    if (solved_.size() == most_kept) solved_.pop_front();
    solved_.emplace_back(problem, solution);
    return solution;
  }

 private:
  using Problem = std::tuple<System, Method, double, std::optional<int>, std::optional<double>, Sees>;
  using Solved = std::pair<Problem, Solution>;

  std::mutex mutex_;
  std::list<Solved> solved_;
};

std::shared_ptr<Solutions> remember_solutions() { return std::make_shared<Solutions>(); }

Solution solve(const System& system, const SolveOptions& options) { return solve(system, options, {}); }

Solution solve(const System& system, const SolveOptions& options, const TuningAids& aids) {
  validate(system);
  require_between("epsilon", options.epsilon, limits::min_epsilon, 1);
  if (options.max_in_flight) require_between("the most packets in flight", *options.max_in_flight, 1, 2);
  if (options.gap) require_between("the gap", *options.gap, limits::min_gap, 1);
  if (options.sees == Sees::nothing) throw InputError("the solver sees everything, or the sink");
  if (options.sees == Sees::sink && (options.max_in_flight || options.method == Method::rvi))
    throw InputError("the best table at the sink takes the fast method, and no limit on the packets in flight");

  return options.known ? options.known->of(system, options, aids) : solve_afresh(system, options, aids);
}

}  // namespace aoi
