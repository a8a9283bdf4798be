#include "sim/vector/randomness.hpp"

#include <algorithm>

namespace aoi {

BundleGenerators::BundleGenerators(const Address& address) {
  const auto words = address.words(Stream::lanes, 3 * (bundle_words + 1));
  for (std::size_t i = 0; i <= bundle_words; ++i) {
    (i < bundle_words ? lanes[i] : shared) = Sfc64::seeded(words[3 * i], words[3 * i + 1], words[3 * i + 2]);
  }
}

LinkCuts::LinkCuts(const System& system) : arrives_below(to_fixed(system.reverse.rate())) {
  const FixedChance lands = to_fixed(system.forward.rate());
  lands_from = std::min(to_fixed(system.reverse.rate() * (1 - system.forward.rate())), certain - lands);
  lands_below = lands_from + lands;
}

LinkOdds::LinkOdds(const Link& delay, const Loss& loss)
    : finishes_(to_fixed(delay.rate())), lost_(to_fixed(loss.share() * (delay.is_geometric() ? delay.rate() : 1))) {
  if (delay.is_geometric()) return;
  constexpr std::uint64_t cell = std::uint64_t{1} << dither_bits;
  std::vector<FixedChance> ends;  // of each delay's share, but the last
  for (std::size_t i = 0; i + 1 < delay.pmf().size(); ++i) {
    ends.push_back(std::min(certain, (ends.empty() ? 0 : ends.back()) + to_fixed(delay.pmf()[i])));
    page_ends_.push_back(ends.back() % cell);
  }
  page_ends_.push_back(cell);
  std::ranges::sort(page_ends_);
  for (std::size_t index = 0; index < page_ends_.size(); ++index) {
    const std::uint64_t dither = index == 0 ? 0 : page_ends_[index - 1];
    Page& page = pages_.emplace_back();
    for (std::size_t draw = 0; draw < page.size(); ++draw) {
      page[draw] = static_cast<std::uint8_t>(1 + (std::ranges::upper_bound(ends, draw * cell + dither) - ends.begin()));
    }
  }
  for (std::uint64_t top = 0; top < guide_.size(); ++top) {
    guide_[top] =
        static_cast<std::uint8_t>(std::ranges::upper_bound(page_ends_, top << (dither_bits - 8)) - page_ends_.begin());
  }
}

}  // namespace aoi
