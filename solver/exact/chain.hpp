#pragma once

#include <optional>
#include <vector>

#include "model/system.hpp"
#include "policies/policy.hpp"
#include "solver/markov/graph.hpp"

namespace aoi {

// The system's state, and what the policy remembers.
struct ChainNode {
  State state{};
  int timer = 0;
  int unanswered = 0;

  bool operator==(const ChainNode&) const = default;
};

// The events on a chain's edges, as in Outcome. An edge's action is 1 if a request is sent.
namespace event {
inline constexpr std::uint8_t samples = 1;
inline constexpr std::uint8_t lands = 2;
}  // namespace event

// A system's law, written out over the states that can be reached from the start.
struct Chain {
  Graph graph;
  std::vector<ChainNode> nodes;
  std::vector<double> send;  // the chance of sending in each node; empty if the choice is left open
};

inline constexpr std::size_t max_chain_states = 8'000'000;

// How far the states tell ages apart: a larger one counts as this one.
struct AgeLimits {
  int newest = 0;
  int older = 0;
};

// The Markov chain that a policy makes of a system. By default its states hold only the ages that the policy looks
// at. Throws LimitError past max_chain_states, and whatever the policy throws.
Chain explore(const System& system, const Policy& policy, std::optional<AgeLimits> ages = {});

// The decision process: each node has the edges of both actions, for any policy with this memory.
Chain explore_choices(const System& system, const Memory& memory, AgeLimits ages);

Advice advice_at(const Policy& policy, const ChainNode& node);

// The oldest newest_age that the policy tells apart on this system.
int horizon_of(const System& system, const Policy& policy);

}  // namespace aoi
