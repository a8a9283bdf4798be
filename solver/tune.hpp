#pragma once

#include <cmath>
#include <functional>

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

// What a search needs to know of one policy.
struct Assessment {
  Merit merit;
  double request_rate = 0;
  bool slow = false;  // its long run begins only after some rare event, so it is no rule to recommend
  double effort = 0;  // in chain states, or their like
};

// `slow` need only be found for a policy that keeps the budget with an objective of at most `to_beat`.
using Assessor = std::function<Assessment(const Policy& policy, double to_beat)>;

// Slots between requests that a good policy may need.
double time_scale(const System& system);

// The member of a family with the best merit among those that keep the budget and are not slow; by default by exact
// values. Throws LimitError if there are none, or if even a few assessments would take too long.
MadePolicy tune(const System& system, const PolicyFamily& family, const Assessor& assess = {});

}  // namespace aoi
