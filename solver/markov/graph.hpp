#pragma once

#include <cstdint>
#include <span>
#include <vector>

// The algorithms in this folder work on any finite Markov chain, and know nothing of links.
namespace aoi {

// Arithmetic on subnormal numbers is slow, so a probability below this counts as none.
inline constexpr double underflow = 1e-290;

struct Edge {
  static constexpr std::uint32_t absorbed = UINT32_MAX;

  std::uint32_t to = 0;
  std::uint8_t action = 0;
  std::uint8_t events = 0;  // a bit for each thing that happens on the way; the caller gives them their meaning
  bool renews = false;      // a hint for speed: most cycles of the chain pass through such an edge
  double chance = 0;
};

// The transitions of a chain that starts in node 0, or those of both actions of a decision process.
// Add the edges of each node in turn, then close the node.
class Graph {
 public:
  void reserve(std::size_t nodes, std::size_t edges) {
    starts_.reserve(nodes + 1);
    edges_.reserve(edges);
  }
  void add(const Edge& edge) { edges_.push_back(edge); }
  void close_node() { starts_.push_back(static_cast<std::uint32_t>(edges_.size())); }

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  std::size_t edges() const { return edges_.size(); }
  std::span<const Edge> from(std::uint32_t node) const {
    return {edges_.data() + starts_[node], edges_.data() + starts_[node + 1]};
  }
  // A walk that skips about among the nodes would otherwise spend most of its time waiting for their edges.
  void prefetch(std::uint32_t node) const { __builtin_prefetch(edges_.data() + starts_[node]); }

 private:
  std::vector<Edge> edges_;
  std::vector<std::uint32_t> starts_{0};
};

using Nodes = std::vector<std::uint32_t>;

}  // namespace aoi
