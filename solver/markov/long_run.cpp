#include "solver/markov/long_run.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/error.hpp"
#include "solver/markov/flows.hpp"

namespace aoi {
namespace {

struct Classes {
  std::vector<Nodes> closed;
  bool has_open_cycle = false;
};

// The strongly connected components that no edge leaves: Tarjan's algorithm, with a stack of our own because a
// path can be millions of nodes long.
Classes find_classes(const Graph& graph) {
  constexpr std::uint32_t unseen = 0;
  constexpr std::uint32_t finished = UINT32_MAX;
  struct Visit {
    std::uint32_t node;
    std::uint32_t next_edge = 0;
    std::uint32_t lowest = 0;
    bool leaks = false;
  };

  Classes classes;
  Nodes rank(graph.size(), unseen);  // the place on `open`, from 1
  Nodes open;
  std::vector<Visit> path;
  const auto enter = [&](std::uint32_t node) {
    open.push_back(node);
    path.push_back({.node = node, .lowest = rank[node] = static_cast<std::uint32_t>(open.size())});
  };

  for (enter(0); !path.empty();) {
    Visit& visit = path.back();
    if (const auto edges = graph.from(visit.node); visit.next_edge < edges.size()) {
      const std::uint32_t to = edges[visit.next_edge++].to;
      if (rank[to] == unseen) {
        enter(to);
      } else {
        visit.leaks = visit.leaks || rank[to] == finished;
        visit.lowest = std::min(visit.lowest, rank[to]);
      }
      continue;
    }
    Visit done = visit;
    path.pop_back();
    if (done.lowest == rank[done.node]) {
      const auto first = open.begin() + (done.lowest - 1);
      if (!done.leaks) classes.closed.emplace_back(first, open.end());
      classes.has_open_cycle = classes.has_open_cycle || (done.leaks && first + 1 != open.end());
      std::for_each(first, open.end(), [&](std::uint32_t node) { rank[node] = finished; });
      open.erase(first, open.end());
      done.leaks = true;
    }
    if (path.empty()) break;
    path.back().leaks = path.back().leaks || done.leaks;
    path.back().lowest = std::min(path.back().lowest, done.lowest);
  }
  return classes;
}

// The shares of the chain in which each closed class is one node, its first, that leads back to the start. Those of
// the classes are in proportion to the chances of ending in them, and sum to 1 over the mean time until then.
std::vector<double> shares_with_restarts(const Graph& graph, const std::vector<Nodes>& classes) {
  Nodes stand_in(graph.size());
  std::iota(stand_in.begin(), stand_in.end(), 0);
  std::vector<bool> closed(graph.size());
  for (const Nodes& members : classes) {
    for (const std::uint32_t node : members) {
      stand_in[node] = members.front();
      closed[node] = true;
    }
  }

  Graph restarting;
  Nodes kept;
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    if (closed[node]) restarting.add({.to = 0, .resets = true, .chance = 1});
    for (Edge edge : closed[node] ? std::span<const Edge>() : graph.from(node)) {
      edge.to = stand_in[edge.to];
      edge.resets = edge.resets && !closed[edge.to];  // no gate there: its flow is then a sum with no cancellation
      restarting.add(edge);
    }
    restarting.close_node();
    if (stand_in[node] == node) kept.push_back(node);
  }

  return stationary_shares(restarting, kept);
}

bool has_arrivals(const Graph& graph, const Nodes& members) {
  return std::ranges::any_of(members,
                             [&](std::uint32_t node) { return std::ranges::any_of(graph.from(node), &Edge::resets); });
}

}  // namespace

LongRun long_run(const Graph& graph) {
  const auto [classes, has_open_cycle] = find_classes(graph);
  std::vector<double> chances{1};
  if (classes.size() > 1 || has_open_cycle) {
    std::vector<double> before = shares_with_restarts(graph, classes);
    chances.clear();
    for (const Nodes& members : classes) chances.push_back(std::exchange(before[members.front()], 0));
    const double ending_rate = std::accumulate(chances.begin(), chances.end(), 0.0);
    const auto lives = [&](const Nodes& members) { return has_arrivals(graph, members); };
    if (ending_rate < 1 / practically_never && std::ranges::all_of(classes, lives))
      return {.shares = std::move(before), .lingers = true};
    if (classes.size() > 1 && ending_rate == 0) throw LimitError("the policy takes too long to settle to be evaluated");
    for (double& chance : chances) chance = classes.size() == 1 ? 1 : chance / ending_rate;
  }

  LongRun result{.shares = std::vector<double>(graph.size())};
  std::vector<double> all_shares(graph.size());
  for (std::size_t i = 0; i < classes.size(); ++i) {
    const bool lives = has_arrivals(graph, classes[i]);
    result.may_stall = result.may_stall || !lives;
    if (!lives) result.stalled += chances[i];
    const std::vector<double> within = stationary_shares(graph, classes[i]);
    for (const std::uint32_t node : classes[i]) {
      all_shares[node] = chances[i] * within[node];
      if (lives) result.shares[node] = all_shares[node];
    }
  }
  if (result.may_stall) result.all_shares = std::move(all_shares);
  return result;
}

double settling_time(const Graph& graph, const std::vector<double>& shares, double longest) {
  // Sent back to the start every `longest` slots or so, the chain spends a share of its time in settling.
  Graph restarting;
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    for (Edge edge : graph.from(node)) {
      edge.chance *= 1 - 1 / longest;
      restarting.add(edge);
    }
    restarting.add({.to = 0, .resets = true, .chance = 1 / longest});
    restarting.close_node();
  }
  Nodes all(graph.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<double> disturbed = stationary_shares(restarting, all);
  double misplaced = 0;
  for (const std::uint32_t node : all) misplaced += std::max(0.0, disturbed[node] - shares[node]);
  return misplaced * longest;
}

}  // namespace aoi
