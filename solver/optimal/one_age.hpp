#pragma once

#include "model/system.hpp"
#include "solver/optimal/strategy.hpp"

namespace aoi {

// Policy iteration on the reduced model. It honours the request cost and ignores the budget.
Optimum optimise_one_age(const System& system, std::optional<int> max_in_flight);

}  // namespace aoi
