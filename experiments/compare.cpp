#include "experiments/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "experiments/agreement.hpp"
#include "experiments/verdicts.hpp"
#include "solver/evaluate.hpp"
#include "solver/make_policy.hpp"
#include "solver/tune.hpp"

namespace aoi {
namespace {

std::vector<std::string> usual_policies(const System& system) {
  std::vector<std::string> names{"optimal", "two-packet", "one-packet", "zero-wait-1", "zero-wait-2",
                                 "always",  "periodic",   "random",     "timeout"};
  if (!system.is_geometric()) names.insert(names.begin() + 1, "optimal-if-geometric");
  return names;
}

void append(std::vector<std::string>& to, const std::vector<std::string>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

void add_exact_rows(Comparison& comparison, const CompareOptions& options) {
  const System& system = comparison.system;
  const bool simulates = options.simulate.slots != 0;
  const bool by_default = options.policies.empty() && options.own_policies.empty();
  const std::vector<std::string> names = by_default ? usual_policies(system) : options.policies;
  struct Made {
    std::optional<ComparedPolicy> row;
    bool converged = true;
    std::vector<std::string> warnings;
  };
  std::vector<Made> all(names.size() + options.own_policies.size());

  parallel_for(all.size(), options.simulate.threads, [&](std::size_t i) {
    try {
      const bool named = i < names.size();
      const MadePolicy made =
          named ? make_policy(system, names[i], options.solve) : MadePolicy{options.own_policies[i - names.size()]};
      const Metrics exact =
          evaluate(system, made.policy, {options.simulate.deadline, options.distributions || simulates, simulates});
      all[i] = {ComparedPolicy{named ? names[i] : made.policy.name(), made.policy, exact}, made.converged,
                made.warnings};
    } catch (const LimitError& error) {
      if (!by_default || i == 0) throw;
      all[i].warnings = {fmt::format("{} is left out: {}", names[i], error.what())};
    }
  });

  for (Made& made : all) {
    comparison.converged = comparison.converged && made.converged;
    append(comparison.warnings, made.warnings);
    if (!made.row) continue;
    append(comparison.warnings, made.row->exact.warnings);
    comparison.policies.push_back(std::move(*made.row));
  }
  const auto optimal = std::ranges::find(comparison.policies, "optimal", &ComparedPolicy::asked_as);
  const bool solved = std::ranges::find(names, "optimal") != names.end();
  comparison.optimum = solved ? optimal->exact.objective : solve(system).objective;
}

void rank(Comparison& comparison) {
  Merit to_beat;
  for (std::size_t i = 0; i < comparison.policies.size(); ++i) {
    ComparedPolicy& row = comparison.policies[i];
    row.keeps_budget = comparison.system.objective.allows(row.exact.request_rate);
    if (!row.keeps_budget) continue;
    const double objective = row.exact.objective;
    if (std::abs(objective - comparison.optimum) <= tolerance::optimum * comparison.optimum) {
      row.above_optimum = 0;
    } else if (comparison.optimum > 0) {
      row.above_optimum = objective / comparison.optimum - 1;
    }
    const Merit merit{objective, row.exact.average_aoi};
    if (row.policy.sees() == Sees::everything || !merit.beats(to_beat)) continue;
    comparison.best_deployable = i;
    to_beat = merit;
  }
}

void add_simulations(Comparison& comparison, const SimulateOptions& options) {
  const auto runs = static_cast<double>(comparison.policies.size() * (options.replay ? 2 : 1));
  double runs_done = 0;
  SimulateOptions replaying = options;
  if (options.progress) replaying.progress = [&](double share) { options.progress((runs_done + share) / runs); };
  SimulateOptions drawing = replaying;
  drawing.replay = nullptr;
  replaying.engine = Engine::packet;

  for (ComparedPolicy& row : comparison.policies) {
    row.simulated = simulate(comparison.system, row.policy, drawing);
    ++runs_done;
    append(comparison.warnings, row.simulated->warnings);
    row.agrees = judge(comparison.system, row.policy, row.exact, *row.simulated);
    if (!options.replay) continue;
    row.replayed = simulate(comparison.system, row.policy, replaying);
    ++runs_done;
  }
}

}  // namespace

std::optional<bool> Comparison::agrees() const { return verdicts_of(*this).agrees(); }

Comparison compare(const System& system, const CompareOptions& options) {
  const bool simulates = options.simulate.slots != 0;
  validate(system);
  if (simulates) validate(options.simulate);
  Comparison comparison{.system = system};
  add_exact_rows(comparison, options);
  rank(comparison);
  if (simulates) add_simulations(comparison, options.simulate);
  return comparison;
}

SimulateOptions scaled_to(const Metrics& /*exact*/, SimulateOptions options) { return options; }

}  // namespace aoi
