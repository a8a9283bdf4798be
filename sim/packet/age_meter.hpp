#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "model/system.hpp"
#include "sim/tally.hpp"

namespace aoi {

// Adds up the sawtooth one climb at a time, in constant time however long the climb.
class AgeMeter {
 public:
  AgeMeter(const System& system, std::optional<int> deadline, Tally& tally, AgeHistogram& histogram);

  // One slot at each AoI from `first` to `last`, before the cap.
  void climb(std::int64_t first, std::int64_t last) {
    if (last > cap_) {
      add(cap_, cap_, last - std::max(first, cap_ + 1) + 1);
      last = cap_;
    }
    if (first <= last) add(first, last, 1);
  }

  void peak(std::int64_t aoi) {
    tally_.peaks += static_cast<double>(std::min(aoi, cap_));
    ++tally_.peak_count;
  }

 private:
  static std::int64_t above(std::int64_t deadline, std::int64_t first, std::int64_t last) {
    return std::max<std::int64_t>(0, last - std::max(first - 1, deadline));
  }

  void add(std::int64_t first, std::int64_t last, std::int64_t times) {
    tally_.aoi += static_cast<double>(first + last) * static_cast<double>((last - first + 1) * times) / 2;
    tally_.late += above(deadline_, first, last) * times;
    histogram_.add(first, last, times);
    if (penalty_.kind() != Penalty::Kind::linear) tally_.penalty += penalties(first, last) * static_cast<double>(times);
  }

  double penalties(std::int64_t first, std::int64_t last) const;
  double powers_up_to(std::int64_t age) const;

  std::int64_t cap_;
  std::int64_t deadline_;
  Penalty penalty_;
  std::vector<double> power_sums_;  // of the penalties up to each small age
  Tally& tally_;
  AgeHistogram& histogram_;
};

}  // namespace aoi
