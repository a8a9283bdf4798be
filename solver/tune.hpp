#pragma once

#include <cmath>
#include <functional>

#include "policies/registry.hpp"
#include "solver/make_policy.hpp"
#include "solver/tolerances.hpp"

namespace aoi {

// States. Exact values for more take seconds and hundreds of megabytes.
inline constexpr std::size_t dear_chain = 400'000;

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

// Gives an assessor that simulates about so many cycles, and errs on the high side of a request rate.
using Estimator = std::function<Assessor(double cycles)>;

// Slots between requests that a good policy may need.
double time_scale(const System& system);

// The member of a family with the best merit among those that keep the budget and are not slow. Throws LimitError if
// even a few assessments would take too long.
MadePolicy tune_by(const Assessor& assess, const System& system, const PolicyFamily& family);

// Likewise by exact values. Where those are dear, a rough search goes first: in longer slots on geometric links, and
// else by `estimate`, if there is one.
MadePolicy tune(const System& system, const PolicyFamily& family, const Estimator& estimate = {});

// The public make_policy(), with an `estimate` for tune().
MadePolicy make_policy(const System& system, std::string_view name, const SolveOptions& options,
                       const Estimator& estimate);

}  // namespace aoi
