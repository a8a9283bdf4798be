#include "solver/exact/chain.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/words.hpp"
#include "solver/law/dynamics.hpp"
#include "solver/markov/numbering.hpp"

namespace aoi {
namespace {

State limited(State state, AgeLimits ages) {
  const auto most = [&](bool is_newest) { return is_newest ? ages.newest : ages.older; };
  state.aoi = std::min(state.aoi, most(state.updates == 0));
  state.service_age = std::min(state.service_age, most(state.updates == 1));
  state.waiting_age = std::min(state.waiting_age, ages.newest);
  return state;
}

ChainNode successor(const Memory& memory, const ChainNode& node, bool send, const Outcome& outcome) {
  const Timer& timer = memory.timer;
  ChainNode next{.state = outcome.next, .timer = node.timer + 1};
  if (next.timer == timer.start + timer.period) next.timer = timer.start;
  if (outcome.lands && timer.restarts_on_delivery) next.timer = 0;
  if (memory.counts_unanswered) {
    next.unanswered = std::min(node.unanswered + send, SinkView::most_unanswered) - outcome.lands;
  }
  return next;
}

// With no policy, both actions have their whole weight.
Chain build_chain(const System& system, const Memory& memory, AgeLimits ages, const Policy* policy) {
  const Dynamics dynamics(system, memory);
  Numbering<ChainNode> nodes;
  const auto number = [&](ChainNode node) {
    node.state = limited(node.state, ages);
    return nodes.number(node);
  };

  // The longest count in the state sets the laps of the chain: the timer's, or else the time since a sample.
  const bool timer_leads =
      memory.timer.runs() && memory.timer.period > std::max(ages.newest, dynamics.longest_service());

  Chain chain;
  number({});
  const std::size_t ages_alone = std::min(ages.newest, system.cap.value_or(INT32_MAX));
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (std::max(nodes.size(), ages_alone) > max_chain_states) {
      throw LimitError(fmt::format("the {} has more than {} states, the limit for exact values",
                                   policy ? "chain of policy " + in_quotes(policy->name()) : "system",
                                   max_chain_states));
    }
    const ChainNode node = nodes[i];
    if (policy) chain.send.push_back(advice_at(*policy, node).send);
    for (const bool send : {false, true}) {
      const double weight = !policy ? 1 : send ? chain.send[i] : 1 - chain.send[i];
      if (weight == 0) continue;
      for (const Outcome& outcome : dynamics.outcomes(node.state, send)) {
        const int events = (outcome.samples ? event::samples : 0) | (outcome.lands ? event::lands : 0);
        const ChainNode next = successor(memory, node, send, outcome);
        chain.graph.add({.to = number(next),
                         .action = send,
                         .events = static_cast<std::uint8_t>(events),
                         .renews = timer_leads ? next.timer <= node.timer : outcome.samples,
                         .chance = weight * outcome.chance});
      }
    }
    chain.graph.close_node();
  }
  chain.nodes = std::move(nodes).release();
  return chain;
}

}  // namespace

Chain explore(const System& system, const Policy& policy, std::optional<AgeLimits> ages) {
  const Memory& memory = policy.memory();
  return build_chain(system, memory, ages.value_or(AgeLimits{memory.newest_age, memory.older_ages}), &policy);
}

Chain explore_choices(const System& system, const Memory& memory, AgeLimits ages) {
  return build_chain(system, memory, ages, nullptr);
}

Advice advice_at(const Policy& policy, const ChainNode& node) {
  if (policy.sees() == Sees::nothing) return policy.advise(BlindView{node.timer});
  if (policy.sees() == Sees::sink) return policy.advise(SinkView{node.state.aoi, node.unanswered, node.timer});
  return policy.advise(FullView{node.state, node.timer});
}

int horizon_of(const System& system, const Policy& policy) {
  return std::min(policy.memory().newest_age, system.cap.value_or(INT32_MAX));
}

}  // namespace aoi
