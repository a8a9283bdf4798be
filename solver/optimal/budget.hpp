#pragma once

#include <functional>

#include "model/results.hpp"
#include "model/system.hpp"
#include "solver/optimal/strategy.hpp"

namespace aoi {

// Either method, for a system whose budget it ignores.
using Optimiser = std::function<Optimum(const System&)>;

// The best strategy that keeps the system's request budget. Where the budget binds, the strategy randomises in one
// state.
Optimum optimise_within_budget(const System& system, const Optimiser& optimiser);

}  // namespace aoi
