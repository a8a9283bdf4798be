#include "solver/exact/steady_state.hpp"

#include <utility>

namespace aoi {

SteadyState steady_state_by_chain(const System& system, const Policy& policy) {
  Chain chain = explore(system, policy);
  SteadyState steady{.run = long_run(chain.graph, event::lands), .effort = static_cast<double>(chain.nodes.size())};
  std::vector<double> births(chain.nodes.size());
  for (std::uint32_t node = 0; node < chain.graph.size(); ++node) {
    steady.request_rate += steady.run.shares[node] * chain.send[node];
    for (const Edge& edge : chain.graph.from(node)) {
      const double rate = edge.events & event::samples ? steady.run.live_shares[node] * edge.chance : 0;
      births[edge.to] += rate;
      steady.sample_rate += rate;
    }
  }
  steady.passage = first_passage(chain, births, steady.run.live_shares);
  steady.graph = std::move(chain.graph);
  return steady;
}

}  // namespace aoi
