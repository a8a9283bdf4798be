#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "sim/vector/lane_policy.hpp"

namespace aoi {

inline constexpr std::size_t block_slots = 64;             // counts within a block fit a byte
inline constexpr std::uint64_t oldest_lane_age = 1 << 25;  // with the limit on slots, this keeps the sums in 64 bits

// The state of 64 systems, one in each lane. A flag has all its bits set or none.
template <class Lane>
struct BundleState {
  enum Field {
    requesting,     // flag: a request is in service
    request_waits,  // flag
    updating,       // flag: an update is in service
    update_waits,   // flag
    aoi,
    serving_age,  // equals newest_age when no update waits
    newest_age,
    memo,          // the policy's timer, or its count of unanswered requests
    request_left,  // slots of service to go, or 0 for a packet that has yet to draw its delay; only with GeneralLinks
    update_left,
    fields,
  };

  alignas(64) std::array<std::array<Lane, bundle_lanes>, fields> lanes{};
};

// Any links but the paper's geometric ones, which have a quicker kernel.
struct GeneralLinks {
  explicit GeneralLinks(const System& system)
      : odds{LinkOdds(system.reverse, system.reverse_loss), LinkOdds(system.forward, system.forward_loss)},
        reverse_queue(system.reverse_queue),
        forward_queue(system.forward_queue) {}

  std::array<LinkOdds, 2> odds;  // reverse, then forward
  Queue reverse_queue;
  Queue forward_queue;
};

// What stays the same throughout a run.
struct BundleSetup {
  LinkCuts cuts;
  const LanePolicy& policy;
  bool promotes = false;
  std::optional<int> cap{};
  std::vector<int> deadlines{};
  std::size_t sampling_stride = 1;  // a power of two: the ages of one slot in so many are counted, from a random start
  std::optional<GeneralLinks> general{};
};

struct BundleSums {
  std::uint64_t aoi = 0;
  std::uint64_t peaks = 0;
  std::int64_t requests = 0;
  std::int64_t deliveries = 0;
  std::int64_t requests_served = 0;  // these three only with GeneralLinks
  std::int64_t samples = 0;
  std::int64_t updates_served = 0;
  std::vector<std::int64_t> late;    // by deadline
  std::vector<std::int64_t> by_age;  // slots counted at each AoI
  bool met_missing_row = false;
  bool overflowed = false;  // an age passed oldest_lane_age, and the run stopped there
};

struct Bundle {
  BundleGenerators generators;
  BundleState<std::uint32_t> state{};
  BundleSums sums{};
};

// Moves every lane on by `slots`, and adds to the sums.
struct Kernel {
  const char* target;
  void (*run)(const BundleSetup& setup, Bundle& bundle, std::int64_t slots);
  void (*draw_only)(BundleGenerators& generators, std::int64_t slots);  // the generator's share, for benchmarks
};

// One for each instruction set that this processor has, widest first. All give the same digits.
std::vector<Kernel> kernels();

}  // namespace aoi
