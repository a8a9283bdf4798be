#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "model/results.hpp"
#include "model/system.hpp"
#include "policies/policy.hpp"

namespace aoi {

// The delays of one request and of the update that it causes, in slots.
struct RecordedDelay {
  int reverse = 1;
  int forward = 1;
};

struct SimulateOptions {
  // Measured slots over all replications; the vector engine rounds up to a multiple of 64. By default the run is
  // scaled to the system. With `precision`, this is the most to run.
  std::optional<std::int64_t> slots{};
  std::uint64_t seed = 1;
  std::optional<double> precision{};  // run until the 95% interval's half-width is at most this share of the AoI
  int threads = 0;                    // 0 takes every core; the result does not depend on it
  Engine engine = Engine::automatic;
  std::optional<int> deadline{};  // for violation_probability; a deadline penalty supplies its own
  // Deprecated, and ignored: the simulator finds its own time scales.
  double settling_time = 0;
  double longest_cycle = 0;
  // Delays to use in order, round and round, in place of draws from the links.
  std::shared_ptr<const std::vector<RecordedDelay>> replay{};
  std::function<void(double share_done)> progress{};  // called by one thread at a time
};

// Throws InputError if a field is out of its range.
void validate(const SimulateOptions& options);

// Throws InputError.
Estimate simulate(const System& system, const Policy& policy, const SimulateOptions& options = {});

}  // namespace aoi
