#pragma once

#include <optional>

#include "experiments/compare.hpp"

namespace aoi {

// True if the values pass agrees(). If they do not, false; or none where a run this short cannot judge the policy.
std::optional<bool> judge(const System& system, const Policy& policy, const Metrics& exact, const Estimate& simulated);

}  // namespace aoi
