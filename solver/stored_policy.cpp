#include "solver/stored_policy.hpp"

#include <fmt/format.h>

#include "policies/table_policy.hpp"
#include "solver/exact/chain.hpp"

namespace aoi {

MadePolicy stored_policy(const System& system, const std::string& name, StoredTable stored) {
  const Sees sees = view_needed(stored.table, system);
  MadePolicy made{.policy = table_policy(name, std::move(stored.table), sees), .warnings = stored.warnings};
  if (stored.solved_for && *stored.solved_for != system) {
    made.warnings.push_back(fmt::format("{} was solved for {}, and is used here for {}", name,
                                        describe(*stored.solved_for), describe(system)));
  }
  // A simulation might not meet a rare missing row, so look for one now.
  try {
    if (!made.policy.thresholds()) explore(system, made.policy);
  } catch (const MissingRow& error) {
    throw MissingRow(fmt::format("{}: {}", name, error.what()));
  } catch (const LimitError&) {
    made.warnings.push_back(name + " reaches too many states to check that it has a row for each");
  }
  return made;
}

}  // namespace aoi
