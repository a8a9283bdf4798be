#pragma once

#include <optional>
#include <vector>

#include "model/results.hpp"
#include "solver/exact/steady_state.hpp"

namespace aoi {

// Reads the samples' first passage, age by age and just once. What it is given must outlive it.
class AgeReader {
 public:
  AgeReader(const System& system, const SteadyState& steady)
      : system_(system), steady_(steady), stream_(steady.passage, steady.rule.get()) {}

  // Everything in Metrics but the distribution, the settling time and the warnings. Throws LimitError.
  Metrics averages(std::optional<int> deadline);
  // Goes on from there. None if that would take too long, or too much memory.
  std::optional<AoiDistribution> distribution() &&;

  double work() const { return work_; }  // in edges

 private:
  AgeRates next();
  double work_foreseen(double last_age) const;

  const System& system_;
  const SteadyState& steady_;
  AgeStream stream_;
  std::vector<double> shares_;  // by age, so far
  double work_ = 0;
};

}  // namespace aoi
