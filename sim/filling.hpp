#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "sim/packet/packet.hpp"

namespace aoi {

// How slowly the line at a station changes its length.
class Filling {
 public:
  void note(int length, Time now) {
    now_ = now;
    for (; length_ < length; ++length_) {
      if (length_ == longest()) levels_.emplace_back();
      levels_[length_].cross(levels_[length_].longest_below, now);
    }
    for (; length_ > length; --length_) levels_[length_ - 1].cross(levels_[length_ - 1].longest_above, now);
  }

  int longest() const { return static_cast<int>(levels_.size()); }

  // The longest stay on the rarer side of half its greatest length: below if it fills, above if it mostly drains.
  double relaxation() const {
    if (levels_.empty()) return 0;
    const int half = (longest() - 1) / 2;
    Level level = levels_[half];
    level.cross(length_ > half ? level.longest_above : level.longest_below, now_);
    return static_cast<double>(std::min(level.longest_below, level.longest_above));
  }

 private:
  // Between one length and the next.
  struct Level {
    Time crossed = 0;
    Time longest_below = 0;
    Time longest_above = 0;

    void cross(Time& longest, Time now) { longest = std::max(longest, now - std::exchange(crossed, now)); }
  };

  std::vector<Level> levels_;
  int length_ = 0;
  Time now_ = 0;
};

}  // namespace aoi
