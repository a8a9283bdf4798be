#pragma once

#include <optional>

#include "model/results.hpp"
#include "solver/exact/steady_state.hpp"

// What is read from the samples' first passage. Both add the steps that they take to `work`.
namespace aoi {

// Everything in Metrics but the distribution, the settling time and the warnings. Throws LimitError.
Metrics averages(const System& system, const SteadyState& steady, std::optional<int> deadline, double& work);

// None if it would take too long, or too much memory.
std::optional<AoiDistribution> distribution(const System& system, const SteadyState& steady, double& work);

}  // namespace aoi
