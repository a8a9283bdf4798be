#pragma once

#include <vector>

#include "sim/packet/draws.hpp"
#include "sim/replay/timeline.hpp"

namespace aoi {

// A part of a timeline to run, and the number of like parts that it stands for.
struct Excerpt {
  double from_ms = 0;
  double to_ms = 0;
  double scale_ms = 0;
  double weight = 1;
};

// What to run of a log when there is time for about `count` windows. A short log is run whole, several times over. Of a
// long one a sample is drawn, in which rough stretches are the more likely the more they add to the AoI, and a rare
// long outage is certain. The weights are the inverse chances (Horvitz and Thompson), so sums stay unbiased.
std::vector<Excerpt> choose_excerpts(const Timeline& timeline, double window_ms, double count, Coin& coin);

}  // namespace aoi
