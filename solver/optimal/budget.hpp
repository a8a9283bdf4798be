#pragma once

#include <functional>

#include "model/results.hpp"
#include "model/system.hpp"
#include "solver/optimal/strategy.hpp"

namespace aoi {

// Either method, for a system whose budget it ignores.
using Planner = std::function<Planned(const System&)>;

// The best plan that keeps the system's request budget. Where the budget binds, the plan randomises in one state.
Planned plan_within_budget(const System& system, const Planner& planner);

}  // namespace aoi
