#pragma once

#include "model/system.hpp"
#include "policies/policy.hpp"

namespace aoi {

// What a short run shows of a policy's pace. It has a seed of its own, so runs with any seed are laid out alike.
struct Pace {
  double warm_up = 0;     // slots until the start is forgotten
  double scatter = 0;     // each replication warms up for a random part of this many slots more
  double cycle = 0;       // slots between deliveries, or a round trip if that is longer
  double time_scale = 0;  // the cycle, or the slots from one gap to the next where gaps after losses rule the variance
  double backlog = 0;     // slots of service in the longest lines that the fifo queues held
  double steps_per_slot = 0;
  bool stalls = false;            // it stops sending for good, on with_heavy_loss() of the system
  bool has_growing_line = false;  // in a queue, as far as the longest pilot run can tell
  bool starves = false;           // it does not stall, and yet updates stop landing
};

Pace measure_pace(const System& system, const Policy& policy, std::optional<int> deadline);

// The system in which the links that lose packets lose nearly all. The same things can happen in both, so a policy
// that stalls in one stalls in the other; but here it does so at once, however rare the true loss is.
System with_heavy_loss(System system);

}  // namespace aoi
