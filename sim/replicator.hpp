#pragma once

#include <optional>

#include "sim/pilot.hpp"
#include "sim/simulate.hpp"
#include "sim/statistics.hpp"
#include "sim/tally.hpp"
#include "sim/vector/lane_policy.hpp"

namespace aoi {

// How one run is cut into replications.
struct RunLayout {
  std::int64_t slots = 0;  // measured, over all replications
  std::int64_t replications = 0;
  std::int64_t warm_up = 0;
  Engine engine = Engine::packet;
  std::uint32_t stage = 0;  // runs of different stages have different streams
  bool shows_progress = true;
  std::optional<RoughStart> rough_start{};  // for the packet engine alone
};

struct RunResult {
  Estimate estimate;
  Drift drift;
  bool starved = false;  // no update landed, here or late in the pilot run
};

// Runs the replications of one policy on one system, on threads, in either engine.
class Replicator {
 public:
  // Throws InputError if the options ask for an engine that cannot run this.
  Replicator(const System& system, const Policy& policy, const SimulateOptions& options);

  const Pace& pace() const { return pace_; }
  bool replays() const { return options_.replay != nullptr; }

  // The engine that the options ask for, or else the quicker one.
  RunLayout lay_out(std::int64_t slots, double warm_up) const;
  // The slots that take about a tenth of a second.
  double quick_slots() const;

  RunResult run(const RunLayout& layout) const;

 private:
  double slot_time(Engine engine) const;

  System system_;  // with heavy loss, if the policy stalls
  const Policy& policy_;
  const SimulateOptions& options_;
  std::optional<int> deadline_;
  Pace pace_;
  std::optional<LanePolicy> lanes_;
};

}  // namespace aoi
