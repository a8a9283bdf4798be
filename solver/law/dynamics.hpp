#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/state.hpp"
#include "model/system.hpp"
#include "policies/policy.hpp"

namespace aoi {

// A link's delay as the chance of finishing after each elapsed time. A geometric link needs only phase 0, but counts
// up to `watched` for a policy that looks at its elapsed time.
class Service {
 public:
  explicit Service(const Link& link, int watched = 0);

  int phases() const { return static_cast<int>(finishes_.size()); }
  double finishes(int elapsed) const { return finishes_[elapsed]; }
  double goes_on(int elapsed) const { return goes_on_[elapsed]; }
  int after(int elapsed) const { return elapsed + 1 < phases() ? elapsed + 1 : elapsed; }
  double mean_remaining(int elapsed) const { return mean_remaining_[elapsed]; }

 private:
  std::vector<double> finishes_;
  std::vector<double> goes_on_;
  std::vector<double> mean_remaining_;
};

// What a slot costs in the reduced model, where y is newest_age + 1. See docs/model.md.
enum class Charge : std::uint8_t {
  none,
  bare,    // y is the AoI after this slot
  shown,   // y is on show until the update now entering service lands
  queued,  // y is in service, and will be on show during the next service
};

struct Outcome {
  State next;
  double chance = 0;
  bool arrives = false;  // a request reaches the sampler
  bool lands = false;    // an update reaches the sink
  Charge charge = Charge::none;
};

// The outcomes of one slot that have a chance above 0.
class Outcomes {
 public:
  void add(const Outcome& outcome) { list_[size_++] = outcome; }
  const Outcome* begin() const { return list_.data(); }
  const Outcome* end() const { return list_.data() + size_; }

 private:
  std::array<Outcome, 4> list_;
  std::size_t size_ = 0;
};

// The transition law of the seven-element state: the paper's (3a) to (3i), for any links.
class Dynamics {
 public:
  explicit Dynamics(const System& system, const Memory& watched = {});

  const Service& reverse() const { return reverse_; }
  const Service& forward() const { return forward_; }
  Outcomes outcomes(const State& state, bool send) const;
  double landing_chance(const State& state, bool lands) const;

  // The state and charge after a slot in which these two things do or do not happen. Leaves the chance at 0.
  Outcome advance(const State& state, bool arrives, bool lands) const;

 private:
  Service reverse_;
  Service forward_;
  int cap_;
  SameSlot same_slot_;
};

}  // namespace aoi
