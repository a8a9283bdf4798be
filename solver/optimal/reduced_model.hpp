#pragma once

#include <vector>

#include "model/system.hpp"
#include "solver/law/dynamics.hpp"
#include "solver/optimal/strategy.hpp"

namespace aoi {

// What a slot costs in the reduced model, where y is newest_age + 1.
enum class Charge : std::uint8_t {
  none,
  bare,    // y is the AoI after this slot
  shown,   // y is on show until the update now entering service lands
  queued,  // y is in service, and will be on show during the next service
};

// The reduced model as a question of when to stop waiting. Once a request is sent, nothing is decided until its
// sample arrives and newest_age is 0 again, so all that follows a send is worked out here, once.
// Every age stops at the horizon. See docs/model.md.
class ReducedModel {
 public:
  struct Move {
    int to;
    double chance;
    Charge charge;
  };

  // Throws LimitError, before any large allocation, if the model is too large.
  ReducedModel(const System& system, double horizon);

  const Modes& modes() const { return modes_; }
  int horizon() const { return horizon_; }
  double penalty(int age) const { return penalty_(std::min(age, horizon_)); }

  // What the forward link does in a slot in which no sample arrives.
  const std::vector<Move>& waiting(int mode) const { return waiting_[mode]; }
  // The expected charges from sending now until the sample has arrived.
  double sending_cost(int age, int mode) const {
    return sending_cost_[static_cast<std::size_t>(age) * modes_.count() + mode];
  }
  // The chance of each mode just after that arrival.
  const std::vector<double>& after_sending(int mode) const { return after_sending_[mode]; }

 private:
  double leaving(int request_elapsed, int mode) const;
  void work_out_costs();
  void work_out_arrivals();

  Dynamics dynamics_;
  Penalty penalty_;
  Modes modes_;
  int horizon_ = 0;
  std::vector<std::vector<Move>> waiting_;
  std::vector<std::vector<Move>> arriving_;
  std::vector<double> sending_cost_;
  std::vector<std::vector<double>> after_sending_;
};

}  // namespace aoi
