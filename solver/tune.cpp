#include "solver/tune.hpp"

#include <algorithm>
#include <cmath>

#include "solver/exact/evaluation.hpp"
#include "solver/tolerances.hpp"
#include "solver/tuning/longer_slots.hpp"
#include "solver/tuning/search.hpp"

namespace aoi {
namespace {

Assessment assess_exactly(const System& system, const Policy& policy, double to_beat) {
  constexpr double most_settling_cycles = 1000;
  constexpr double overhead = 50;
  Evaluation evaluation(system, policy);
  const Metrics metrics = evaluation.metrics(averages_only);
  Assessment assessment{{metrics.objective, metrics.average_aoi}, metrics.request_rate};
  if (system.objective.allows(metrics.request_rate) && metrics.objective <= to_beat) {
    const double cycle = std::max(time_scale(system), 1 / metrics.request_rate);
    const double spells = system.reverse_loss.spell().value_or(0) + system.forward_loss.spell().value_or(0);
    assessment.slow = evaluation.settling_time() > most_settling_cycles * cycle + spells;
  }
  assessment.effort = evaluation.effort() + overhead;
  return assessment;
}

Assessor exact_assessor(const System& system) {
  return [&system](const Policy& policy, double to_beat) { return assess_exactly(system, policy, to_beat); };
}

bool has_chains_over(std::size_t states, const System& system, const PolicyFamily& family) {
  const Search search(system, family, {});
  return needs_chain_over(states, system, search.policy_at(search.typical()));
}

// How many slots to take as one. A chain shrinks with their length, while the best rule stays much the same.
int roughness(const System& system, const PolicyFamily& family) {
  constexpr std::size_t cheap_chain = 3000;
  const double longest = longest_faithful_slot(system);
  int factor = 2;
  while (2 * factor <= longest && has_chains_over(cheap_chain, in_longer_slots(system, factor), family)) factor *= 2;
  return factor;
}

// A rough search, in slots `factor` times as long, has covered the whole range. The system itself gets as much exact
// work as the rule found there seems to be worth.
MadePolicy finish(Search& rough, const Search::Point& found, int factor, const System& system,
                  const PolicyFamily& family) {
  constexpr double worthwhile_saving = 2e-3;
  Search search(system, family, exact_assessor(system));
  const Search::Point guess = search.stretched(found, factor);
  const auto is_over = [&](std::size_t states) { return needs_chain_over(states, system, search.policy_at(guess)); };
  const bool requests_are_free = system.objective.request_cost == 0 && !system.objective.max_rate;
  if (requests_are_free && rough.saving(found) < worthwhile_saving) {
    const bool is_futile = found == rough.busiest() || is_over(100'000);
    return {search.policy_at(is_futile ? search.busiest() : search.from_guess(guess, factor, 4e5))};
  }
  // A rule that was stretched may be just over the budget.
  if ((factor == 1 || !system.objective.max_rate) && is_over(dear_chain)) return search.verdict(guess);
  if (is_over(2'000'000)) search.give_up();
  return search.verdict(search.from_guess(guess, factor, 4e6));
}

MadePolicy tune_from_longer_slots(const System& system, const PolicyFamily& family) {
  const int factor = roughness(system, family);
  const System coarse = in_longer_slots(system, factor);
  Search rough(coarse, family, exact_assessor(coarse));
  return finish(rough, rough.over_grid(), factor, system, family);
}

MadePolicy tune_from_estimates(const System& system, const PolicyFamily& family, const Estimator& estimate) {
  constexpr double few_cycles = 20'000;
  constexpr double many_cycles = 400'000;
  constexpr double closer_effort = 1e5;
  Search quick(system, family, estimate(few_cycles));
  const Search::Point first = quick.or_from_timeouts(quick.over_grid());
  Search closer(system, family, estimate(many_cycles));
  const Search::Point found = closer.saving(first) > 0 ? closer.from_guess(first, 4, closer_effort) : closer.busiest();
  return finish(closer, found, 1, system, family);
}

}  // namespace

double time_scale(const System& system) {
  const Objective& objective = system.objective;
  const double power = objective.penalty.deadline_slots() ? 1 : objective.penalty.parameter();
  double wait = std::pow(2 * objective.request_cost, 1 / (power + 1));
  if (objective.request_cost > 0) wait = std::max<double>(wait, objective.penalty.deadline_slots().value_or(0));
  if (objective.max_rate) wait = std::max(wait, 1 / *objective.max_rate);
  return std::max(system.reverse.mean() + system.forward.mean(), wait);
}

MadePolicy tune_by(const Assessor& assess, const System& system, const PolicyFamily& family) {
  Search search(system, family, assess);
  return search.verdict(search.over_grid());
}

MadePolicy tune(const System& system, const PolicyFamily& family, const Estimator& estimate) {
  if (system.is_geometric() && longest_faithful_slot(system) >= 2 && has_chains_over(20'000, system, family)) {
    return tune_from_longer_slots(system, family);
  }
  // A deadline may be missed too seldom for a simulation to tell, so exact values go further there.
  const std::size_t many_states = system.objective.penalty.deadline_slots() ? 150'000 : 50'000;
  if (!system.is_geometric() && estimate && has_chains_over(many_states, system, family)) {
    return tune_from_estimates(system, family, estimate);
  }
  return tune_by(exact_assessor(system), system, family);
}

}  // namespace aoi
