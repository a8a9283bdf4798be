#include "solver/explicit_model.hpp"

#include <fmt/core.h>

#include <map>

#include "base/error.hpp"
#include "policies/baselines.hpp"

namespace aoi {
namespace {

Chain full_chain(const System& system, const Policy& policy) {
  if (!system.cap || *system.cap > max_explicit_cap) {
    throw LimitError(fmt::format("writing out every state needs a cap of at most {}", max_explicit_cap));
  }
  return explore(system, policy, Ages::up_to_cap);
}

// Adds the next action of `state`: the edges that `taken` picks, each times `scale`.
template <class Taken>
void add_action(const System& system, const Chain& chain, std::uint32_t state, Taken taken, double scale,
                double requests, ExplicitModel& model) {
  std::map<std::uint32_t, double> successors;
  for (const Edge& edge : chain.graph.from(state)) {
    if (taken(edge)) successors[edge.to] += scale * edge.chance;
  }
  const auto action = static_cast<std::uint32_t>(model.costs.size() % model.actions);
  double cost = system.objective.request_cost * requests;
  for (const auto& [successor, chance] : successors) {
    model.transitions.push_back({state, action, successor, chance});
    cost += chance * system.objective.penalty(chain.nodes[successor].state.aoi);
  }
  model.costs.push_back(cost);
}

}  // namespace

ExplicitModel explicit_mdp(const System& system) {
  // A fair coin takes both actions everywhere, so its chain is the MDP with every chance halved.
  Chain chain = full_chain(system, random_policy(0.5));
  ExplicitModel model{.actions = 2};
  for (std::uint32_t state = 0; state < chain.graph.size(); ++state) {
    for (const bool send : {false, true}) {
      add_action(
          system, chain, state, [send](const Edge& edge) { return edge.sends == send; }, 2, send, model);
    }
  }
  model.states = std::move(chain.nodes);
  return model;
}

ExplicitModel explicit_chain(const System& system, const Policy& policy) {
  Chain chain = full_chain(system, policy);
  ExplicitModel model;
  for (std::uint32_t state = 0; state < chain.graph.size(); ++state) {
    add_action(
        system, chain, state, [](const Edge&) { return true; }, 1, chain.send[state], model);
  }
  model.states = std::move(chain.nodes);
  model.send = std::move(chain.send);
  return model;
}

}  // namespace aoi
