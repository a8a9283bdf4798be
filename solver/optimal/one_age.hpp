#pragma once

#include "model/system.hpp"
#include "solver/optimal/strategy.hpp"

namespace aoi {

// The accelerator of the optimum needs each request to end in a sample that is served, or waits, as on the paper's
// links. With one packet in flight, any queue does that.
bool one_age_accepts(const System& system, std::optional<int> max_in_flight = {});

// Policy iteration on the reduced model. It honours the request cost and ignores the budget.
Optimum optimise_one_age(const System& system, std::optional<int> max_in_flight);

}  // namespace aoi
