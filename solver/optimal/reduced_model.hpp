#pragma once

#include <boost/container/static_vector.hpp>
#include <vector>

#include "model/system.hpp"
#include "solver/law/dynamics.hpp"

namespace aoi {

// Numbers the pairs (updates, update_elapsed) so that, until a sample arrives, the number never rises. 0 is empty.
class Modes {
 public:
  explicit Modes(int phases) : phases_(phases) {}

  int count() const { return 1 + 2 * phases_; }
  int fresh_service() const { return phases_; }  // one update, just begun; the higher modes have two
  int of(const State& state) const { return state.updates * phases_ - state.update_elapsed; }
  int updates(int mode) const { return (mode + phases_ - 1) / phases_; }
  int elapsed(int mode) const { return updates(mode) * phases_ - mode; }
  bool may_send(int mode, std::optional<int> max_in_flight) const { return updates(mode) < max_in_flight.value_or(3); }

 private:
  int phases_;
};

// The reduced model as a question of when to stop waiting. Once a request is sent, nothing is decided until its
// sample arrives and newest_age is 0 again, so all that follows a send is worked out here, once.
// Every age stops at the horizon. See docs/model.md.
class ReducedModel {
 public:
  struct Move {
    int to;  // if it is 0, the link is empty, and newest_age is the AoI
    double chance;
    std::optional<std::uint32_t> charge;  // among the FutureCosts
  };
  using Moves = boost::container::static_vector<Move, 2>;  // the update in service lands, or does not

  // Throws LimitError, before any large allocation, if the model is too large.
  ReducedModel(const System& system, double horizon);

  const Modes& modes() const { return modes_; }
  int horizon() const { return horizon_; }
  double penalty(int age) const { return penalty_(std::min(age, horizon_)); }

  // What the forward link does in a slot in which no sample arrives.
  const Moves& waiting(int mode) const { return waiting_[mode]; }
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
  std::vector<Moves> waiting_;
  std::vector<Moves> arriving_;
  std::vector<double> sending_cost_;
  std::vector<std::vector<double>> after_sending_;
};

}  // namespace aoi
