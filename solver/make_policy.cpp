#include "solver/make_policy.hpp"

#include <fmt/format.h>

#include "io/policy/table_files.hpp"
#include "policies/baselines.hpp"
#include "policies/registry.hpp"
#include "policies/table_policy.hpp"
#include "solver/exact/chain.hpp"
#include "solver/optimal/one_age.hpp"
#include "solver/tune.hpp"

namespace aoi {
namespace {

MadePolicy from_file(const System& system, const std::filesystem::path& path) {
  StoredTable stored = load_table(path);
  const Sees sees = view_needed(stored.table, system);
  MadePolicy made{.policy = table_policy(path.string(), std::move(stored.table), sees), .warnings = stored.warnings};
  if (stored.solved_for && *stored.solved_for != system) {
    made.warnings.push_back(fmt::format("{} was solved for {}, and is used here for {}", path.string(),
                                        describe(*stored.solved_for), describe(system)));
  }
  // A simulation might not meet a rare missing row, so look for one now.
  try {
    if (!made.policy.thresholds()) explore(system, made.policy);
  } catch (const MissingRow& error) {
    throw MissingRow(fmt::format("{}: {}", path.string(), error.what()));
  } catch (const LimitError&) {
    made.warnings.push_back(path.string() + " reaches too many states to check that it has a row for each");
  }
  return made;
}

System with_geometric_links(System system) {
  for (Link* link : {&system.reverse, &system.forward}) *link = Link::geometric(std::min(1.0, link->rate()));
  return system;
}

MadePolicy from_family(const System& system, const PolicyFamily& family, SolveOptions options) {
  if (!family.make) {
    options.max_in_flight = family.max_in_flight;
    Solution solution = solve(family.assumes_geometric ? with_geometric_links(system) : system, options);
    return {solution.policy.with_name(std::string(family.name)), solution.converged, std::move(solution.warnings)};
  }
  if (family.name == "threshold" && one_age_accepts(system)) {
    if (const auto best = solve(system).policy.thresholds()) return {threshold_policy(*best)};
  }
  return tune(system, family);
}

}  // namespace

MadePolicy make_policy(const System& system, std::string_view name, const SolveOptions& options) {
  validate(system);
  const NamedPolicy named = parse_policy_name(name);
  if (const auto* ready = std::get_if<Policy>(&named)) return {*ready};
  if (const auto* path = std::get_if<std::filesystem::path>(&named)) return from_file(system, *path);
  return from_family(system, *std::get<const PolicyFamily*>(named), options);
}

}  // namespace aoi
