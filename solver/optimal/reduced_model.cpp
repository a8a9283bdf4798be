#include "solver/optimal/reduced_model.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/error.hpp"
#include "base/progress.hpp"
#include "solver/optimal/future_costs.hpp"

namespace aoi {
namespace {

constexpr double most_decisions = 4e7;  // 9 bytes each
constexpr double most_work = 2e10;

}  // namespace

ReducedModel::ReducedModel(const System& system, double horizon)
    : dynamics_({system.reverse, system.forward, std::nullopt, system.same_slot}),
      penalty_(system.objective.penalty),
      modes_(dynamics_.forward().service().phases()) {
  const Service& forward = dynamics_.forward().service();
  const double decisions = horizon * modes_.count();
  const double work = decisions * (dynamics_.reverse().service().phases() + 2 * forward.phases());
  if (decisions > most_decisions || work > most_work) {
    throw LimitError(
        fmt::format("solving this system would take {:.2g} states and {:.2g} steps, and the limits are {:g} and {:g}; "
                    "use longer slots or a cap",
                    decisions, work, most_decisions, most_work));
  }
  horizon_ = static_cast<int>(horizon);

  for (int mode = 0; mode < modes_.count(); ++mode) {
    const State state{.requests = 1, .updates = modes_.updates(mode), .update_elapsed = modes_.elapsed(mode)};
    for (const bool arrives : {false, true}) {
      std::vector<Move>& moves = (arrives ? arriving_ : waiting_).emplace_back();
      for (const LinkLaw::Turn& turn : dynamics_.forward().turns(state.updates, state.update_elapsed, false)) {
        const Outcome outcome = dynamics_.advance(state, turn, arrives);
        moves.push_back(
            {modes_.of(outcome.next), outcome.chance, FutureCosts::charge_of(state, outcome, forward.phases())});
      }
    }
  }
  work_out_costs();
  work_out_arrivals();
}

// The chance that a slot changes the request's phase or the mode, as a sum, which keeps a slow link's digits.
double ReducedModel::leaving(int request_elapsed, int mode) const {
  const Service& reverse = dynamics_.reverse().service();
  if (reverse.after(request_elapsed) != request_elapsed) return 1;
  double chance = reverse.finishes(request_elapsed);
  for (const Move& move : waiting_[mode]) {
    if (move.to != mode) chance += reverse.goes_on(request_elapsed) * move.chance;
  }
  return chance;
}

void ReducedModel::work_out_costs() {
  const Service& reverse = dynamics_.reverse().service();
  const std::size_t count = modes_.count();
  sending_cost_.resize((horizon_ + 1) * count);
  FutureCosts future(dynamics_.forward().service(), 2, penalty(horizon_));
  std::vector<double> on_arrival(count);
  std::vector<double> now(reverse.phases() * count);  // by the request's elapsed time, then by mode
  std::vector<double> older(now.size());

  for (int age = horizon_; age >= 0; --age) {
    checkpoint("tabulating costs", 1 - age / (horizon_ + 1.0));
    const double bare = penalty(age + 1);
    if (age + 1 < horizon_) future.step_younger(bare);
    for (std::size_t mode = 0; mode < count; ++mode) {
      on_arrival[mode] = 0;
      for (const Move& move : arriving_[mode]) {
        if (move.charge) on_arrival[mode] += move.chance * future[*move.charge];
      }
    }
    // At the horizon the next layer is this one. In this order each state needs only earlier ones and itself, and
    // its own entry is still 0: dividing by the chance of leaving it accounts for the stay.
    const bool oldest = age == horizon_;
    for (int elapsed = reverse.phases(); elapsed-- > 0;) {
      const double* next = &(oldest ? now : older)[reverse.after(elapsed) * count];
      for (int mode = 0; mode < modes_.count(); ++mode) {
        double if_waiting = 0;
        for (const Move& move : waiting_[mode]) if_waiting += move.chance * (next[move.to] + (move.to == 0 ? bare : 0));
        const double cost = reverse.finishes(elapsed) * on_arrival[mode] + reverse.goes_on(elapsed) * if_waiting;
        now[elapsed * count + mode] = oldest ? cost / leaving(elapsed, mode) : cost;
      }
    }
    std::copy_n(now.begin(), count, &sending_cost_[age * count]);
    now.swap(older);
  }
}

void ReducedModel::work_out_arrivals() {
  const Service& reverse = dynamics_.reverse().service();
  const std::vector<std::vector<double>> zeros(modes_.count(), std::vector<double>(modes_.count()));
  after_sending_ = zeros;
  for (int elapsed = reverse.phases(); elapsed-- > 0;) {
    checkpoint("tabulating costs");
    const auto later = std::exchange(after_sending_, zeros);
    const auto& next = reverse.after(elapsed) == elapsed ? after_sending_ : later;
    for (int mode = 0; mode < modes_.count(); ++mode) {
      std::vector<double> chances(modes_.count());
      const double stay = 1 / leaving(elapsed, mode);
      for (const Move& move : arriving_[mode]) chances[move.to] += stay * reverse.finishes(elapsed) * move.chance;
      for (const Move& move : waiting_[mode]) {
        const double weight = stay * reverse.goes_on(elapsed) * move.chance;
        for (int to = 0; to < modes_.count(); ++to) chances[to] += weight * next[move.to][to];
      }
      after_sending_[mode] = std::move(chances);
    }
  }
}

}  // namespace aoi
