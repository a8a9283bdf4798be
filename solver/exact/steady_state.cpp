#include "solver/exact/steady_state.hpp"

#include <utility>

namespace aoi {

SteadyState steady_state_by_chain(const System& system, const Policy& policy) {
  Chain chain = explore(system, policy);
  SteadyState steady{.run = long_run(chain.graph, event::lands), .effort = static_cast<double>(chain.nodes.size())};
  std::vector<double> births(chain.nodes.size());
  double landing_rate = 0;
  for (std::uint32_t node = 0; node < chain.graph.size(); ++node) {
    const double live = steady.run.live_shares[node];
    steady.request_rate += steady.run.shares[node] * chain.send[node];
    steady.sends_in_vain = steady.sends_in_vain || (steady.run.shares[node] > live && chain.send[node] > 0);
    for (const Edge& edge : chain.graph.from(node)) {
      if (edge.events & event::samples) births[edge.to] += live * edge.chance;
      if (edge.events & event::lands) landing_rate += live * edge.chance;
    }
  }
  steady.cycle = 1 / landing_rate;
  steady.passage = first_passage(chain, births, steady.run.live_shares);
  steady.graph = std::move(chain.graph);
  return steady;
}

}  // namespace aoi
