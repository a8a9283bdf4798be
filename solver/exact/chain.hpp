#pragma once

#include <vector>

#include "model/system.hpp"
#include "policies/policy.hpp"
#include "solver/markov/graph.hpp"

namespace aoi {

struct ChainNode {
  State state{};
  int timer = 0;
  int unanswered = 0;

  bool operator==(const ChainNode&) const = default;
};

// The Markov chain that a policy makes of a system, over the states that it can reach from the start.
struct Chain {
  Graph graph;
  std::vector<ChainNode> nodes;
  std::vector<double> send;  // the chance of sending in each node
  int horizon = 0;           // a node with this newest_age stands for all older ones too
};

inline constexpr std::size_t max_chain_states = 8'000'000;

enum class Ages {
  as_remembered,  // only as far as the policy tells them apart, which is all that the reduction needs
  up_to_cap,      // the seven-element state; the system must have a cap
};

// Throws LimitError past max_chain_states, and whatever the policy throws.
Chain explore(const System& system, const Policy& policy, Ages ages = Ages::as_remembered);

}  // namespace aoi
