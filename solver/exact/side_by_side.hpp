#pragma once

#include "solver/evaluate.hpp"

// Exact values where packets never meet. Each request of a blind policy then fares on its own, so P(AoI > d) is the
// product, over past requests, of the chance that this one has not landed a sample at most d old.
namespace aoi {

// Whether no packet of this system bears on another: no queue holds one back, and losses are independent.
bool packets_never_meet(const System& system);

// The policy must be blind. Adds the steps that it takes to `work`. Throws LimitError if they would be too many.
Metrics evaluate_side_by_side(const System& system, const Policy& policy, const EvaluateOptions& options, double& work);

}  // namespace aoi
