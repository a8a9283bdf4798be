#pragma once

#include <vector>

#include "sim/simulate.hpp"
#include "sim/tally.hpp"

namespace aoi {

Tally run_packets(const System& system, const Policy& policy, const Replication& replication,
                  const std::vector<RecordedDelay>* replay, AgeHistogram& histogram);

// Replaces the ages of a replication with those of a long run in which no update lands: past any cap or deadline.
void meter_as_starved(const System& system, std::optional<int> deadline, Tally& tally, AgeHistogram& histogram);

}  // namespace aoi
