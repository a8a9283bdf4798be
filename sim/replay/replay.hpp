#pragma once

#include <cstdint>

#include "policies/policy.hpp"
#include "sim/replay/age_tail.hpp"
#include "sim/replay/timeline.hpp"

namespace aoi {

struct ReplayOptions {
  double slot_ms = 1;
  double cycle_ms = 1;    // about the time between the policy's requests
  double requests = 1e5;  // about how many to simulate
  std::uint64_t seed = 1;
};

// What a policy would have got on a logged path.
struct Replayed {
  double average_aoi_ms = 0;
  // A 95% interval for the path's long-run average, from how much the parts of the log differ (batch means).
  double low_ms = 0;
  double high_ms = 0;
  double requests_per_s = 0;
  AgeTail tail{};
};

// Runs the packet engine on two links with no server, whose packets take their fates from the timeline. The policy is
// one that, while its latest request goes unanswered, sends once in each period of its timer: periodic or retry.
Replayed replay_in_time(const Timeline& timeline, const Policy& policy, const ReplayOptions& options);

}  // namespace aoi
