#include "solver/optimal/rvi.hpp"

#include "solver/law/dynamics.hpp"
#include "solver/optimal/stencil.hpp"

namespace aoi {
namespace {

constexpr int most_sweeps = 1'000'000;
constexpr double most_updates = 3e10;

// A geometric link can hold its packet for ever, which rules out a periodic chain. Any other link can keep a beat, as
// can two that hardly ever take a second slot, or the long waits of another objective than the paper's. The plain
// iteration would then swing and not settle.
bool may_be_periodic(const System& system) {
  const double slower = std::min(system.reverse.rate(), system.forward.rate());
  return !system.is_geometric() || slower > (system.objective.is_average_aoi() ? 0.999 : 0.5);
}

// The expected cost plus next value of one action, for each AoI of a row.
class ActionValue {
 public:
  ActionValue(const Stencil::Action& action, const std::vector<double>& values, double cost)
      : growing_(action.growing), values_(values.data()), fixed_(cost) {
    for (const Stencil::Move& move : action.landing) fixed_ += move.chance * values[move.base];
  }

  double operator()(std::int64_t aoi) const {
    return fixed_ + growing_[0].chance * values_[growing_[0].base + aoi] +
           growing_[1].chance * values_[growing_[1].base + aoi];
  }

 private:
  std::array<Stencil::Move, 2> growing_;
  const double* values_;
  double fixed_;
};

class Iteration {
 public:
  struct Changes {
    double least = INFINITY;  // of TV - V, which bound the optimum
    double greatest = -HUGE_VAL;
    double reference = 0;  // V at the reference state, before the sweep
  };

  Iteration(const System& system, std::optional<int> max_in_flight)
      : stencil_(make_stencil(system, max_in_flight)),
        cap_(*system.cap),
        request_cost_(system.objective.request_cost),
        step_(may_be_periodic(system) ? 0.5 : 1),
        values_(stencil_.places) {
    for (int aoi = 0; aoi <= cap_ + 1; ++aoi) penalties_.push_back(system.objective.penalty(std::min(aoi, cap_)));
    for (const auto& span : stencil_.spans) {
      for (int aoi = span.first; aoi <= span.last + (span.last == cap_); ++aoi) {
        values_[stencil_.rows[span.row].base + aoi] = penalties_[aoi];
      }
    }
    next_ = values_;
  }

  std::int64_t states() const { return stencil_.states; }

  Changes iterate() {
    values_.swap(next_);
    double least = INFINITY;
    double greatest = -HUGE_VAL;
    const double reference = values_[stencil_.rows[0].base + 1] - penalties_[1];
    for (const auto& span : stencil_.spans) {
      const Stencil::Row& row = stencil_.rows[span.row];
      const ActionValue idle = value_of(row, false);
      const ActionValue send = value_of(row, true);
      const double* values = values_.data();
      const double* penalties = penalties_.data();
      double* next = next_.data();
      const std::int64_t base = row.base;
      const double step = step_;
#pragma omp simd reduction(min : least) reduction(max : greatest)
      for (std::int64_t aoi = span.first; aoi <= span.last; ++aoi) {
        const double rise = std::min(idle(aoi), send(aoi)) - (values[base + aoi] - penalties[aoi]);
        least = rise < least ? rise : least;
        greatest = rise > greatest ? rise : greatest;
        next[base + aoi] = values[base + aoi] + step * (rise - reference);
      }
      next_[row.base + cap_ + 1] = next_[row.base + cap_];
    }
    return {least, greatest, reference};
  }

  // V at the reference state after the last sweep, had it not been damped.
  double result() const {
    const Stencil::Row& start = stencil_.rows[0];
    return std::min(value_of(start, false)(1), value_of(start, true)(1)) - (values_[start.base + 1] - penalties_[1]);
  }

  // The choices of the last sweep. No action changes what an older age costs, over any number of sweeps, so states
  // with one newest_age can differ only in a tie, which goes to idling.
  std::vector<Choice> choices(const Modes& modes, double gain) const {
    std::vector<Choice> choices(static_cast<std::size_t>(cap_ + 1) * modes.count());
    for (const auto& span : stencil_.spans) {
      const Stencil::Row& row = stencil_.rows[span.row];
      const ActionValue idle = value_of(row, false);
      const ActionValue send = value_of(row, true);
      State state = row.state;
      for (state.aoi = span.first; state.aoi <= span.last && state.requests == 0; ++state.aoi) {
        Choice& choice = choices[static_cast<std::size_t>(state.newest_age()) * modes.count() + modes.of(state)];
        const bool sends = choice != Choice::idle && sending_wins(send(state.aoi), idle(state.aoi), gain);
        choice = sends ? Choice::send : Choice::idle;
      }
    }
    return choices;
  }

 private:
  ActionValue value_of(const Stencil::Row& row, bool send) const {
    return {row.actions[send], values_, !send ? 0 : row.may_send ? request_cost_ : INFINITY};
  }

  Stencil stencil_;
  int cap_;
  double request_cost_;
  double step_;
  std::vector<double> penalties_;
  // Each holds V plus the penalty for entering the state, which is the sum that a sweep needs of a successor.
  std::vector<double> values_;  // that the last sweep read
  std::vector<double> next_;    // that it wrote
};

}  // namespace

Optimum optimise_by_rvi(const System& system, std::optional<int> max_in_flight, double epsilon) {
  Iteration iteration(system, max_in_flight);
  const double sweeps_allowed = std::min<double>(most_sweeps, most_updates / static_cast<double>(iteration.states()));
  constexpr int patience = 5000;  // sweeps without a new low, after which rounding has the last word
  Iteration::Changes last;
  int sweeps = 0;
  int best_sweep = 0;
  double change = INFINITY;
  double best_change = INFINITY;
  while (change > epsilon && sweeps < sweeps_allowed && sweeps < best_sweep + patience) {
    last = iteration.iterate();
    ++sweeps;
    change = std::max(last.greatest - last.reference, last.reference - last.least);
    if (change < best_change) best_sweep = sweeps;
    best_change = std::min(best_change, change);
  }

  const Modes modes(Service(system.forward).phases());
  return {.strategy = Strategy(modes, iteration.choices(modes, iteration.result()), max_in_flight),
          .value = iteration.result(),
          .lower_bound = last.least,
          .upper_bound = last.greatest,
          .states = iteration.states(),
          .iterations = sweeps,
          .converged = change <= epsilon};
}

}  // namespace aoi
