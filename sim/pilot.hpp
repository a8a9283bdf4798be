#pragma once

#include "model/system.hpp"
#include "policies/policy.hpp"

namespace aoi {

// What a short run shows of a policy's pace. It has a seed of its own, so runs with any seed are laid out alike.
struct Pace {
  double warm_up = 0;  // slots until the start is `warm_up_deliveries` behind
  double cycle = 0;    // slots between the deliveries after that, or a round trip if that is longer
  double steps_per_slot = 0;
  bool stalls = false;
};

// A queue that empties now and then forgets its past within a few deliveries. Where one does not, Geweke's test of
// the run itself lengthens the warm-up.
inline constexpr int warm_up_deliveries = 20;

Pace measure_pace(const System& system, const Policy& policy, std::optional<int> deadline);

}  // namespace aoi
