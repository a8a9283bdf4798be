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

// Geweke's test for a warm-up that was too short: whether the replications' first and last eighths differ in their AoI.
bool drifts(const std::vector<Tally>& tallies);

// The measured slots of one simulated system.
double replication_length(const Estimate& estimate);

}  // namespace aoi
