#pragma once

#include <vector>

#include "solver/markov/graph.hpp"

namespace aoi {

struct Classes {
  std::vector<Nodes> closed;    // the strongly connected components that no edge leaves
  bool has_open_cycle = false;  // the chain can go round before it reaches one of them
};

// Of the nodes that can be reached from node 0.
Classes find_classes(const Graph& graph);

}  // namespace aoi
