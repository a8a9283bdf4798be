#pragma once

#include <vector>

#include "solver/markov/graph.hpp"

// Linear systems over a chain. Between resets a chain hardly ever returns to a node, so its nodes can be put in an
// order that nearly every edge follows. One sweep in that order solves all but the few edges that point back, and
// GMRES solves for those. Periodic chains and slow links cost no more than others.
namespace aoi {

// The long-run share of each node of `members`, a closed class; 0 for other nodes.
std::vector<double> stationary_shares(const Graph& graph, const Nodes& members);

// The expected visits to each node before the first reset, when source[n] walkers start in each node n.
// From every node with walkers, a reset must be certain.
std::vector<double> visits_before_reset(const Graph& graph, const std::vector<double>& source);

}  // namespace aoi
