#include "solver/exact/chain.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/words.hpp"
#include "solver/markov/numbering.hpp"

namespace aoi {
namespace {

double chance_to_send(const Policy& policy, const ChainNode& node) {
  if (policy.sees() == Sees::nothing) return policy.advise(BlindView{node.timer}).send;
  if (policy.sees() == Sees::sink) return policy.advise(SinkView{node.state.aoi, node.unanswered, node.timer}).send;
  return policy.advise(FullView{node.state, node.timer}).send;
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

}  // namespace

Chain explore(const System& system, const Policy& policy, Ages ages) {
  const Dynamics dynamics(system, policy.memory());
  const Memory& memory = policy.memory();
  Numbering<ChainNode> nodes;
  const auto number = [&](ChainNode node) {
    if (ages == Ages::as_remembered) node.state = policy.blur(node.state);
    return nodes.number(node);
  };

  Chain chain;
  chain.horizon = ages == Ages::up_to_cap ? *system.cap : std::min(memory.newest_age, system.cap.value_or(INT32_MAX));
  number({});
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (std::max<std::size_t>(nodes.size(), chain.horizon) > max_chain_states) {
      throw LimitError(fmt::format("the chain of policy {} has more than {} states, the limit for exact values",
                                   in_quotes(policy.name()), max_chain_states));
    }
    const ChainNode node = nodes[i];
    const double sending = chain.send.emplace_back(chance_to_send(policy, node));
    for (const bool send : {false, true}) {
      const double weight = send ? sending : 1 - sending;
      if (weight == 0) continue;
      for (const Outcome& outcome : dynamics.outcomes(node.state, send)) {
        chain.graph.add({.to = number(successor(memory, node, send, outcome)),
                         .sends = send,
                         .resets = outcome.arrives,
                         .lands = outcome.lands,
                         .charge = outcome.charge,
                         .chance = weight * outcome.chance});
      }
    }
    chain.graph.close_node();
  }
  chain.nodes = std::move(nodes).release();
  return chain;
}

}  // namespace aoi
