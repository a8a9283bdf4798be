#pragma once

#include <vector>

#include "model/results.hpp"
#include "model/system.hpp"
#include "sim/tally.hpp"

namespace aoi {

// The distance in standard errors that a mean of `replications` exceeds, on either side, with the given chance.
double critical_t(int replications, double chance);

// The averages of independent replications, and their standard errors.
Estimate summarise(const System& system, const std::vector<Tally>& tallies, bool has_deadline, Engine engine);

// The AoI in the replications' first and last eighths.
struct Drift {
  double opening = 0;
  double closing = 0;
  double closing_std_error = 0;
  bool is_clear = false;  // by Geweke's test, so the warm-up was too short

  // Whether a later run has moved on so far that the drift cannot have been dying away.
  bool goes_on_in(const Estimate& later) const;
};

Drift drift_of(const std::vector<Tally>& tallies, Engine engine);

// The systems that one replication simulates side by side.
std::int64_t lanes_of(Engine engine);

// The measured slots of one simulated system.
double replication_length(const Estimate& estimate);

}  // namespace aoi
