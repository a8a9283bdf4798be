#include "sim/pilot.hpp"

#include <algorithm>

#include "sim/packet/network.hpp"

namespace aoi {

Pace measure_pace(const System& system, const Policy& policy, std::optional<int> deadline) {
  constexpr std::int64_t timed_deliveries = 256;  // gives the cycle to about 6%
  constexpr int most_steps = 4'000'000;
  constexpr Time most_slots = 10'000'000'000;
  Network network(system, policy, {.replication = UINT32_MAX});
  const auto deliveries = [&] { return network.forward().counts().delivered; };
  int steps = 0;
  const auto run_to = [&](std::int64_t delivered) {
    for (; steps < most_steps && network.now() < most_slots && deliveries() < delivered; ++steps) {
      network.step(most_slots);
    }
    return static_cast<double>(network.now());
  };
  const double warm = run_to(warm_up_deliveries);
  const double end = run_to(warm_up_deliveries + timed_deliveries);

  const double round_trip = system.reverse.mean() + system.forward.mean();
  Pace pace{.cycle = round_trip, .steps_per_slot = steps / end, .stalls = network.stalled()};
  if (pace.stalls) {
    // The long run begins once the AoI has climbed to the cap, or past the deadlines. Other runs may stall later.
    const int last_change =
        system.cap.value_or(std::max(deadline.value_or(0), system.objective.penalty.deadline_slots().value_or(0)));
    pace.warm_up = warm_up_deliveries * (static_cast<double>(network.last_delivery()) + round_trip) + last_change;
    return pace;
  }
  const auto timed = static_cast<double>(deliveries() - warm_up_deliveries);
  pace.cycle = std::max(round_trip, timed > 0 ? (end - warm) / timed : end / std::max(1.0, timed + warm_up_deliveries));
  pace.warm_up = std::max(warm, warm_up_deliveries * pace.cycle);
  return pace;
}

}  // namespace aoi
