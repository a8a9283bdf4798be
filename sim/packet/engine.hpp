#pragma once

#include <vector>

#include "sim/simulate.hpp"
#include "sim/tally.hpp"

namespace aoi {

Tally run_packets(const System& system, const Policy& policy, const Replication& replication,
                  const std::vector<RecordedDelay>* replay, AgeHistogram& histogram);

}  // namespace aoi
