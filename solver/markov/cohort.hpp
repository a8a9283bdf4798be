#pragma once

#include <array>
#include <utility>
#include <vector>

#include "solver/markov/graph.hpp"

namespace aoi {

// Probability mass that moves through a graph one slot at a time. Only the nodes that hold some take any time.
class Cohort {
 public:
  using ByAction = std::array<double, 2>;

  explicit Cohort(const Graph& graph) : graph_(graph), mass_(graph.size()), next_mass_(graph.size()) {}

  const Nodes& occupied() const { return occupied_; }
  const std::vector<double>& mass() const { return mass_; }  // by node

  void add(std::uint32_t node, double mass) { add(mass_, occupied_, node, mass); }

  // split(node, mass) says how much of a node's mass follows the edges of each action. Returns the edges looked at.
  template <class Split>
  std::size_t step(Split split) {
    std::size_t work = 0;
    for (const std::uint32_t node : occupied_) {
      const ByAction taking = split(node, std::exchange(mass_[node], 0));
      for (const Edge& edge : graph_.from(node)) {
        if (edge.to != Edge::absorbed) add(next_mass_, next_occupied_, edge.to, taking[edge.action] * edge.chance);
      }
      work += graph_.from(node).size();
    }
    occupied_.clear();
    occupied_.swap(next_occupied_);
    mass_.swap(next_mass_);
    return work;
  }

 private:
  static void add(std::vector<double>& masses, Nodes& occupied, std::uint32_t node, double mass) {
    if (mass < underflow) return;
    if (masses[node] == 0) occupied.push_back(node);
    masses[node] += mass;
  }

  const Graph& graph_;
  std::vector<double> mass_, next_mass_;
  Nodes occupied_, next_occupied_;
};

}  // namespace aoi
