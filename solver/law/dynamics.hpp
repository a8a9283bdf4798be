#pragma once

#include <algorithm>
#include <boost/container/static_vector.hpp>

#include "model/state.hpp"
#include "model/system.hpp"
#include "policies/policy.hpp"
#include "solver/law/link_law.hpp"

namespace aoi {

struct Outcome {
  State next;
  double chance = 0;
  bool samples = false;  // a request arrives, and its sample gets a place on the forward link
  bool lands = false;    // an update reaches the sink
};

// The transition law of a system: its two links, joined by the sampler, with the ages of the updates.
// On the paper's links it is (3a) to (3i).
class Dynamics {
 public:
  using Outcomes =
      boost::container::static_vector<Outcome, LinkLaw::Turns::static_capacity * LinkLaw::Turns::static_capacity>;

  explicit Dynamics(const System& system, const Memory& watched = {});

  const LinkLaw& reverse() const { return reverse_; }
  const LinkLaw& forward() const { return forward_; }
  int longest_service() const { return std::max(reverse_.service().phases(), forward_.service().phases()); }

  // Those with a chance above 0.
  Outcomes outcomes(const State& state, bool send) const;

  // The forward link's part of a slot, in which a request does or does not arrive.
  Outcome advance(const State& state, const LinkLaw::Turn& turn, bool arrives) const;

 private:
  LinkLaw reverse_;
  LinkLaw forward_;
  int cap_;
  SameSlot same_slot_;
};

}  // namespace aoi
