#include "solver/markov/flows.hpp"

#include <algorithm>
#include <numeric>

#include "solver/markov/linear_algebra.hpp"

namespace aoi {
namespace {

constexpr std::uint32_t unplaced = UINT32_MAX;
constexpr double negligible = 1e-290;  // arithmetic on subnormal numbers is slow

// Reverse depth-first finishing order: an edge that is no reset points backwards only if it closes a cycle.
Nodes flow_order(const Graph& graph, const Nodes& roots) {
  Nodes order;
  std::vector<bool> seen(graph.size());
  std::vector<std::pair<std::uint32_t, std::uint32_t>> path;  // a node, and how many of its edges are done
  for (const std::uint32_t root : roots) {
    if (!seen[root]) path.emplace_back(root, 0);
    seen[root] = true;
    while (!path.empty()) {
      const std::uint32_t node = path.back().first;
      const auto edges = graph.from(node);
      if (path.back().second == edges.size()) {
        order.push_back(node);
        path.pop_back();
      } else if (const Edge& edge = edges[path.back().second++]; !edge.resets && !seen[edge.to]) {
        seen[edge.to] = true;
        path.emplace_back(edge.to, 0);
      }
    }
  }
  std::ranges::reverse(order);
  return order;
}

enum class Resets { followed, lost };

// Pushes flow through the nodes once. Flow on a reset or a backward edge is set aside at a gate, one for each node
// that such edges lead to, so the sweep is a linear map from what enters at the gates to what comes back to them.
class Sweep {
 public:
  Sweep(const Graph& graph, const Nodes& roots, Resets resets)
      : order_(flow_order(graph, roots)), nodes_(graph.size()) {
    Nodes place(graph.size(), unplaced);
    for (std::uint32_t i = 0; i < order_.size(); ++i) place[order_[i]] = i;
    Nodes gate_of(order_.size(), unplaced);
    for (std::uint32_t from = 0; from < order_.size(); ++from) {
      double leaving = 0;  // a sum, since 1 minus the chance of staying would lose a slow link's digits
      for (const Edge& edge : graph.from(order_[from])) {
        std::uint32_t to = place[edge.to];
        if (to == from && !edge.resets) continue;
        leaving += edge.chance;
        if (edge.resets && resets == Resets::lost) continue;
        if (edge.resets || to < from) {
          if (gate_of[to] == unplaced) {
            gate_of[to] = static_cast<std::uint32_t>(order_.size() + gates_.size());
            gates_.push_back(to);
          }
          to = gate_of[to];
        }
        targets_.push_back(to);
        chances_.push_back(edge.chance);
      }
      stays_.push_back(1 / leaving);
      ends_.push_back(static_cast<std::uint32_t>(targets_.size()));
    }
    flow_.resize(order_.size() + gates_.size());
  }

  // Returns what comes back to the gates. `source` is by node, or empty.
  std::span<const double> run(std::span<const double> entering, const std::vector<double>& source = {}) {
    std::ranges::fill(flow_, 0);
    for (std::size_t i = 0; i < order_.size() && !source.empty(); ++i) flow_[i] = source[order_[i]];
    for (std::size_t gate = 0; gate < entering.size(); ++gate) flow_[gates_[gate]] += entering[gate];
    for (std::size_t i = 0, edge = 0; i < order_.size(); ++i) {
      const double visits = flow_[i] = std::abs(flow_[i]) < negligible ? 0 : flow_[i] * stays_[i];
      for (; edge < ends_[i]; ++edge) flow_[targets_[edge]] += visits * chances_[edge];
    }
    return std::span(flow_).subspan(order_.size());
  }

  // Those of the last run, by node.
  std::vector<double> visits() const {
    std::vector<double> by_node(nodes_);
    for (std::size_t i = 0; i < order_.size(); ++i) by_node[order_[i]] = flow_[i];
    return by_node;
  }

  // Solves x - run(x) = fed, where `fed` is what one run returns of the source. If `recycles`, then fed * sum(x) is
  // added on the left, so that the solution is x = run(x) with sum(x) = 1: alone, that system would be singular.
  std::vector<double> balance(const std::vector<double>& source, bool recycles) {
    const auto first_lap = run({}, source);
    const std::vector<double> fed(first_lap.begin(), first_lap.end());
    const auto apply = [&](std::span<const double> x, std::span<double> result) {
      const double recycled = recycles ? std::accumulate(x.begin(), x.end(), 0.0) : 0;
      const auto back = run(x);
      for (std::size_t gate = 0; gate < x.size(); ++gate) result[gate] = x[gate] - back[gate] + recycled * fed[gate];
    };
    std::vector<double> entering = solve_by_action(apply, fed);
    for (double& flow : entering) flow = std::max(flow, 0.0);
    return entering;
  }

 private:
  Nodes order_;
  std::size_t nodes_;
  Nodes gates_;
  Nodes ends_;
  Nodes targets_;
  std::vector<double> chances_;
  std::vector<double> stays_;  // the mean length of a stay
  std::vector<double> flow_;   // by place in the order, then by gate
};

}  // namespace

std::vector<double> stationary_shares(const Graph& graph, const Nodes& members) {
  // Starting nearest to node 0 matters where parts of the class meet too rarely for the last digit to show it.
  std::vector<double> shares(graph.size());
  shares[std::ranges::min(members)] = 1;
  if (members.size() == 1) return shares;
  Sweep sweep(graph, members, Resets::followed);
  sweep.run(sweep.balance(shares, true));
  shares = sweep.visits();
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

std::vector<double> visits_before_reset(const Graph& graph, const std::vector<double>& source) {
  Nodes roots;
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    if (source[node] > 0) roots.push_back(node);
  }
  Sweep sweep(graph, roots, Resets::lost);
  sweep.run(sweep.balance(source, false), source);
  return sweep.visits();
}

}  // namespace aoi
