#pragma once

#include "model/system.hpp"
#include "solver/optimal/strategy.hpp"

namespace aoi {

// The paper's Algorithm 1, with the start as its reference state. It honours the request cost and ignores the budget.
Optimum optimise_by_rvi(const System& system, std::optional<int> max_in_flight, double epsilon);

}  // namespace aoi
