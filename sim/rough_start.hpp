#pragma once

#include <algorithm>
#include <cstdint>

#include "model/link.hpp"

namespace aoi {

// A start that brings on at once what rare delays would do in the end. Half of each link's first packets take any delay
// that is possible, all with the same chance.
struct RoughStart {
  static constexpr int packets = 32;

  std::int64_t noticed = 0;  // the longest delay that the policy can tell from others

  std::int64_t longest_delay(const Link& link) const {
    constexpr double means = 24;
    if (!link.is_geometric()) return std::ssize(link.pmf());
    return link.rate() == 1 ? 1 : std::max(2 * noticed, static_cast<std::int64_t>(means * link.mean()));
  }
};

}  // namespace aoi
