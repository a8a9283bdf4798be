#include "solver/explicit_model.hpp"

#include <fmt/format.h>

#include <map>

#include "base/error.hpp"
#include "base/progress.hpp"

namespace aoi {
namespace {

AgeLimits every_age(const System& system) {
  if (!system.cap || *system.cap > max_explicit_cap) {
    throw LimitError(fmt::format("writing out every state needs a cap of at most {}", max_explicit_cap));
  }
  return {*system.cap, *system.cap};
}

ExplicitModel written_out(const System& system, Chain chain) {
  const bool is_mdp = chain.send.empty();
  ExplicitModel model{.actions = is_mdp ? 2 : 1};
  for (std::uint32_t state = 0; state < chain.graph.size(); ++state) {
    checkpoint_at_turn(state, "listing transitions");
    for (std::uint32_t action = 0; action < (is_mdp ? 2 : 1); ++action) {
      std::map<std::uint32_t, double> successors;
      for (const Edge& edge : chain.graph.from(state)) {
        if (!is_mdp || edge.action == action) successors[edge.to] += edge.chance;
      }
      double cost = system.objective.request_cost * (is_mdp ? action : chain.send[state]);
      for (const auto& [successor, chance] : successors) {
        model.transitions.push_back({state, action, successor, chance});
        cost += chance * system.objective.penalty(chain.nodes[successor].state.aoi);
      }
      model.costs.push_back(cost);
    }
  }
  model.states = std::move(chain.nodes);
  model.send = std::move(chain.send);
  return model;
}

}  // namespace

ExplicitModel explicit_mdp(const System& system) {
  return written_out(system, explore_choices(system, {}, every_age(system)));
}

ExplicitModel explicit_chain(const System& system, const Policy& policy) {
  return written_out(system, explore(system, policy, every_age(system)));
}

}  // namespace aoi
