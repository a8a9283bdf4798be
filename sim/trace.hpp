#pragma once

#include <cstdint>
#include <functional>

#include "model/state.hpp"
#include "sim/simulate.hpp"

namespace aoi {

// The state at the start of a slot, and what happened during it.
struct TracedSlot {
  std::int64_t slot = 0;
  FullState state{};
  bool sent = false;
  bool request_replaced = false;  // the queue dropped a request, new or old
  bool sample_taken = false;
  bool update_replaced = false;
  bool delivered = false;  // an update landed, fresh or stale
  bool request_lost = false;
  bool update_lost = false;
};

// Reports each of the first `slots` slots of one run of the packet engine. Of the options it uses the seed and replay.
void trace(const System& system, const Policy& policy, const SimulateOptions& options, std::int64_t slots,
           const std::function<void(const TracedSlot&)>& report);

}  // namespace aoi
