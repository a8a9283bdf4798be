#pragma once

#include <vector>

#include "logs/slotting.hpp"

// The model draws the two halves of a round trip apart, so plain halves would add up to half the log's variance. Each
// link is therefore widened: its excess over the least delay is `factor` times as long with chance 1 / factor, and
// else 0. That keeps the mean and the least delay, and puts a spike whole on one link.
namespace aoi {

double mean_of(const Bins& bins);
double variance_of(const Bins& bins);

// No delay is widened beyond `limit_ms`: it takes a smaller factor of its own.
Bins widen(const Bins& halves, double factor, double limit_ms);

// The factor that doubles the variance. It lies between 1, for little spread, and 2, for rare spikes.
double doubling_factor(const Bins& halves);

// Raises the delays below `floor_ms` to it, and shrinks the others towards it to keep the mean, if that is above it.
Bins raise_to(const Bins& bins, double floor_ms);

}  // namespace aoi
