#pragma once

#include <vector>

#include "solver/markov/graph.hpp"

namespace aoi {

inline constexpr double practically_never = 1e15;

// Where a chain spends its time in the long run, from node 0, averaged over the closed classes that it may end in.
struct LongRun {
  std::vector<double> shares;        // by node, in the classes where samples keep arriving
  std::vector<double> all_shares{};  // in the other classes too; empty if there are none
  bool may_stall = false;            // some class has no arrivals
  double stalled = 0;                // the chance of ending in one
  // The chain would reach its closed classes only after more than `practically_never` slots, so the shares are those
  // of the time before. A chain that may stall never gets this benefit.
  bool lingers = false;
};

LongRun long_run(const Graph& graph);

// About how many slots the chain takes to get from node 0 to these long-run shares; at least that, if it nears
// `longest`.
double settling_time(const Graph& graph, const std::vector<double>& shares, double longest);

}  // namespace aoi
