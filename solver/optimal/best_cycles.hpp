#pragma once

#include <vector>

#include "solver/optimal/reduced_model.hpp"
#include "solver/optimal/strategy.hpp"

namespace aoi {

// The unknowns of the reduced model.
struct Guess {
  double gain = 0;
  std::vector<double> values;  // relative, by entry
};

// The improvement step of policy iteration. One backward pass over the ages finds the best choice in every state for a
// guess, and so the best cycle from each entry.
class BestCycles {
 public:
  struct Cycle {
    double residual = 0;  // its value, less the guess
    double slots = 0;
    std::vector<double> ends;  // the chance of each entry
  };

  BestCycles(const System& system, const ReducedModel& model);

  // Ages past `oldest_age` count as that one. Returns whether any choice changed.
  bool find(const Guess& guess, int oldest_age);

  const std::vector<Cycle>& by_entry() const { return cycles_; }
  Choice choice(int age, int mode) const { return choices_[place(age, mode)]; }
  int passes() const { return passes_; }

  // While one update is in a long service, each entry with two leads to a later one, and a pass would carry an
  // improvement back by just one of them. This Gauss-Seidel sweep carries it all the way. It must follow a pass at
  // the same guess: then it only lowers values, and the next policy is still no worse than the last.
  void improve_in_turn(Guess& guess, int oldest_age) const;

 private:
  // How the wait in a state with at most one update ends: with a request in this mode, or else in the empty one.
  struct Wait {
    int mode = 0;
    double chance = 0;
    double slots = 0;
  };

  // One age, by mode.
  struct Layer {
    std::vector<double> values;
    std::vector<Wait> waits;
  };

  std::size_t place(int age, int mode) const { return static_cast<std::size_t>(age) * modes_.count() + mode; }
  double value_after_sending(const Guess& guess, int mode) const;
  Wait wait_in(int mode, const std::vector<Wait>& next, double leaving) const;
  void add_wait(const Wait& wait, double weight, Cycle& cycle) const;
  void add_wait_with_two(int mode, int oldest_age, Cycle& cycle) const;

  const ReducedModel& model_;
  Modes modes_;
  double request_cost_;
  double request_time_;
  int passes_ = 0;
  std::vector<Choice> choices_;
  std::vector<Cycle> cycles_;
  // These two are of the mode with one update just begun, which is where a wait with two updates ends.
  std::vector<double> landed_values_;  // by age, as far as one service can last
  std::vector<Wait> landed_waits_;     // by age, youngest last, as far back as a wait with two updates can last
};

}  // namespace aoi
