#pragma once

#include <cmath>

#include "policies/registry.hpp"
#include "solver/make_policy.hpp"
#include "solver/tolerances.hpp"

namespace aoi {

// How policies are ranked: by the objective and, between equal objectives, by the AoI.
struct Merit {
  double objective = INFINITY;
  double average_aoi = INFINITY;

  bool beats(const Merit& other) const {
    const auto below = [](double a, double b) { return a < b * (1 - tolerance::tie); };
    if (below(objective, other.objective) || below(other.objective, objective)) return objective < other.objective;
    return below(average_aoi, other.average_aoi);
  }
};

// The member of a family with the best exact merit among those that keep the budget and settle quickly.
// Throws LimitError if even a few exact values would take too long.
MadePolicy tune(const System& system, const PolicyFamily& family);

}  // namespace aoi
