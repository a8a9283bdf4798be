#include "solver/exact/moments.hpp"

#include "solver/markov/flows.hpp"

namespace aoi {

Moments moments_of(const Chain& chain, const std::vector<double>& shares, const Link& link, const Service& forward) {
  std::vector<double> oldest(shares.size());
  for (std::size_t node = 0; node < shares.size(); ++node) {
    if (chain.nodes[node].state.newest_age() == chain.horizon) oldest[node] = shares[node];
  }
  // A walker at the horizon is counted once for each slot that it has spent there, the present one included.
  const std::vector<double> stays = visits_before_reset(chain.graph, oldest);

  const double mean = link.mean();
  const double growth_on_show = (link.variance() + mean * mean - mean) / 2;  // E[0 + 1 + ... + (S - 1)]
  Moments sums;
  double oldest_share = 0;
  for (std::uint32_t node = 0; node < shares.size(); ++node) {
    const double share = shares[node];
    const double excess = stays[node] - oldest[node];
    const double aged = share * (chain.nodes[node].state.newest_age() + 1) + excess;
    sums.request_rate += share * chain.send[node];
    sums.oldest_stay += excess;
    oldest_share += oldest[node];
    for (const Edge& edge : chain.graph.from(node)) {
      if (edge.lands) sums.landing_rate += share * edge.chance;
      if (edge.charge == Charge::bare) sums.aoi += aged * edge.chance;
      if (edge.charge == Charge::bare || edge.charge == Charge::none) continue;
      const double wait =
          edge.charge == Charge::queued ? forward.mean_remaining(chain.nodes[edge.to].state.update_elapsed) : 0;
      const double shown_from = aged + share * wait;
      sums.aoi += edge.chance * (shown_from * mean + share * growth_on_show);
      sums.peaks += edge.chance * (shown_from + share * (mean - 1));
    }
  }
  if (oldest_share > 0) sums.oldest_stay /= oldest_share;
  return sums;
}

}  // namespace aoi
