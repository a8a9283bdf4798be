#pragma once

#include "model/system.hpp"
#include "solver/optimal/strategy.hpp"

namespace aoi {

// Whether the optimum depends on newest_age alone, and decides only with no request in flight.
bool one_age_accepts(const System& system);

// Policy iteration on the reduced model. It honours the request cost and ignores the budget.
Optimum optimise_one_age(const System& system, std::optional<int> max_in_flight);

}  // namespace aoi
