#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/law/dynamics.hpp"

namespace aoi {

struct Edge {
  std::uint32_t to = 0;
  bool sends = false;
  bool resets = false;  // a sample arrives, so newest_age goes back to 0
  bool lands = false;
  Charge charge = Charge::none;
  double chance = 0;
};

// A Markov chain that starts in node 0. Add the edges of each node in turn, then close the node.
class Graph {
 public:
  void add(const Edge& edge) { edges_.push_back(edge); }
  void close_node() { starts_.push_back(static_cast<std::uint32_t>(edges_.size())); }

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  std::span<const Edge> from(std::uint32_t node) const {
    return {edges_.data() + starts_[node], edges_.data() + starts_[node + 1]};
  }

 private:
  std::vector<Edge> edges_;
  std::vector<std::uint32_t> starts_{0};
};

using Nodes = std::vector<std::uint32_t>;

}  // namespace aoi
