#include "logs/widening.hpp"

#include <algorithm>

namespace aoi {

double mean_of(const Bins& bins) {
  return expect(bins, [](double ms) { return ms; });
}

double variance_of(const Bins& bins) {
  return expect(bins, [mean = mean_of(bins)](double ms) { return (ms - mean) * (ms - mean); });
}

Bins widen(const Bins& halves, double factor, double limit_ms) {
  const double least = halves.front().ms;
  Bins wide{{least, 0}};
  for (const auto& [ms, share] : halves) {
    const double excess = ms - least;
    const double own = excess > 0 ? std::clamp((limit_ms - least) / excess, 1.0, factor) : 1;
    wide.push_back({least + own * excess, share / own});
    wide.front().share += share - share / own;
  }
  return wide;
}

double doubling_factor(const Bins& halves) {
  const double variance = variance_of(halves);
  const double excess = mean_of(halves) - halves.front().ms;
  return halves.size() > 1 ? 1 + variance / (variance + excess * excess) : 1;
}

Bins raise_to(const Bins& bins, double floor_ms) {
  if (bins.front().ms >= floor_ms) return bins;
  const auto above = [&](double ms) { return std::max(ms - floor_ms, 0.0); };
  const double spare = above(mean_of(bins));
  const double scale = spare > 0 && bins.back().ms > floor_ms ? spare / expect(bins, above) : 0;
  Bins raised = bins;
  for (Delays::Bin& bin : raised) bin.ms = floor_ms + scale * above(bin.ms);
  return raised;
}

}  // namespace aoi
