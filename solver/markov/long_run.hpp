#pragma once

#include <vector>

#include "solver/markov/graph.hpp"

namespace aoi {

inline constexpr double practically_never = 1e15;  // slots

// Where a chain spends its time in the long run, from node 0: the stationary distributions of its closed classes,
// weighed by the chance of ending in each. A class is live if a vital event keeps happening in it, else stalled.
struct LongRun {
  std::vector<double> shares;       // by node
  std::vector<double> live_shares;  // the same, with 0 in stalled classes
  bool may_stall = false;
  double stalled = 0;  // the chance of ending in a stalled class
  // The chain would reach its closed classes only after more than `practically_never` slots, so the shares are those
  // of the time before. A chain that may stall never gets this benefit.
  bool metastable = false;
};

LongRun long_run(const Graph& graph, std::uint8_t vital_events);

// About how many slots the chain takes to get from node 0 to these long-run shares; at least that, if it nears
// `longest`.
double settling_time(const Graph& graph, const std::vector<double>& shares, double longest);

// The same from the worst start that the chain can reach, however rarely: how long it remembers anything.
double relaxation_time(const Graph& graph, const std::vector<double>& shares, double longest);

}  // namespace aoi
