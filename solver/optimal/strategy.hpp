#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/state.hpp"
#include "policies/table.hpp"
#include "solver/tolerances.hpp"

// A request sent while another is in flight does no more than one sent when that one arrives. So an optimal policy
// decides only with no request in flight, from the forward link's mode and newest_age.
namespace aoi {

// Numbers the pairs (updates, update_elapsed) so that, until a sample arrives, the number never rises. 0 is empty.
class Modes {
 public:
  explicit Modes(int phases) : phases_(phases) {}

  int count() const { return 1 + 2 * phases_; }
  int of(const State& state) const { return state.updates * phases_ - state.update_elapsed; }
  int updates(int mode) const { return (mode + phases_ - 1) / phases_; }
  int elapsed(int mode) const { return updates(mode) * phases_ - mode; }
  bool may_send(int mode, std::optional<int> max_in_flight) const { return updates(mode) < max_in_flight.value_or(3); }

 private:
  int phases_;
};

enum class Choice : std::uint8_t { unknown, idle, send };

// The chance of sending for each mode and newest_age. The last age stands for all older ones.
class Strategy {
 public:
  // From choices[age * modes + mode]. A state that cannot occur is `unknown`, and takes after its neighbours.
  Strategy(Modes modes, const std::vector<Choice>& choices, std::optional<int> max_in_flight);

  const Modes& modes() const { return modes_; }
  int ages() const { return static_cast<int>(rows_.front().size()); }
  double at(int mode, int age) const { return rows_[mode][std::min(age, ages() - 1)]; }
  void set(int mode, int age, double send) { rows_[mode][age] = send; }
  void widen(int ages);

  bool never_sends() const;
  Table to_table() const;

 private:
  Modes modes_;
  std::vector<std::vector<double>> rows_;
};

// What one run of either method finds.
struct Optimum {
  Strategy strategy;
  double value = 0;  // the method's own figure for the least objective
  double lower_bound = 0;
  double upper_bound = 0;  // as far as the method proves one; the strategy's exact value is one in any case
  std::int64_t states = 0;
  int iterations = 0;
  bool converged = false;
};

// Ties go to idling. A relative value is the sum of many terms, so its last two digits are noise.
inline bool sending_wins(double if_sent, double if_idle, double gain) {
  return if_sent < if_idle - (72 * tolerance::last_digit * std::abs(if_idle) + tolerance::tie * std::abs(gain));
}

}  // namespace aoi
