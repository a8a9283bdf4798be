#pragma once

#include "solver/evaluate.hpp"
#include "solver/exact/steady_state.hpp"

// evaluate(), step by step, for callers that need more or less of it.
namespace aoi {

inline constexpr EvaluateOptions averages_only{.distribution = false, .settling_time = false};

// Whether an evaluation would solve a chain of more states than this. It costs much less than finding out by doing so.
bool needs_chain_over(std::size_t states, const System& system, const Policy& policy);

// One policy on one system, both of which must outlive it. It finds the long run once, by the general mechanism or by
// the accelerator, unless packets never meet and there is no chain to solve, and reads from that whatever is asked.
// Throws InputError.
class Evaluation {
 public:
  Evaluation(const System& system, const Policy& policy);
  Evaluation(const System& system, const Policy& policy, SteadyState steady);

  Metrics metrics(const EvaluateOptions& options);

  // About how many slots it takes to forget the start; and anything at all, looked for up to `longest`.
  double settling_time();
  double relaxation_time(double longest) const;

  // In chain states: a measure of the time taken so far that is the same on every machine.
  double effort() const;

 private:
  double round_trip() const { return system_.reverse.mean() + system_.forward.mean(); }
  double cycle() const;
  double climb() const;

  const System& system_;
  const Policy& policy_;
  std::optional<SteadyState> steady_;
  double steps_ = 0;
};

}  // namespace aoi
