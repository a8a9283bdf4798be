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

// How many slots to take as one for a first search; 1 if the system can be searched as it is.
int roughness(const System& system, const PolicyFamily& family) {
  constexpr std::size_t dear_chain = 20'000;
  constexpr std::size_t cheap_chain = 3000;
  const auto has_chain_over = [&](std::size_t states, const System& rough) {
    const Search search(rough, family, exact_assessor(rough));
    return needs_chain_over(states, rough, search.policy_at(search.typical()));
  };
  const double longest = longest_faithful_slot(system);
  if (longest < 2 || !has_chain_over(dear_chain, system)) return 1;
  int factor = 2;
  while (2 * factor <= longest && has_chain_over(cheap_chain, in_longer_slots(system, factor))) factor *= 2;
  return factor;
}

// A chain shrinks with up to the cube of the slot's length, while the best rule stays much the same. So the whole
// range is searched in long slots, and the system itself gets as much work as the rule found there seems to be worth.
MadePolicy tune_from_longer_slots(const System& system, const PolicyFamily& family, int factor) {
  constexpr double worthwhile_saving = 1e-3;
  const System rough_system = in_longer_slots(system, factor);
  Search rough(rough_system, family, exact_assessor(rough_system));
  const Search::Point found = rough.over_grid();

  Search search(system, family, exact_assessor(system));
  const Search::Point guess = search.stretched(found, factor);
  const auto is_over = [&](std::size_t states) { return needs_chain_over(states, system, search.policy_at(guess)); };
  const bool requests_are_free = system.objective.request_cost == 0 && !system.objective.max_rate;
  if (requests_are_free && rough.saving(found) < worthwhile_saving) {
    return {search.policy_at(is_over(100'000) ? search.busiest() : search.from_guess(guess, factor, 4e5))};
  }
  if (is_over(2'000'000)) search.give_up();
  return search.verdict(search.from_guess(guess, factor, 4e6));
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

MadePolicy tune(const System& system, const PolicyFamily& family, const Assessor& assess) {
  if (const int factor = assess ? 1 : roughness(system, family); factor > 1) {
    return tune_from_longer_slots(system, family, factor);
  }
  Search search(system, family, assess ? assess : exact_assessor(system));
  return search.verdict(search.over_grid());
}

}  // namespace aoi
