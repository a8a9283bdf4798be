#pragma once

#include <optional>
#include <vector>

#include "solver/law/dynamics.hpp"

namespace aoi {

// The one-age reduction charges an age for all its time on show as soon as a fresher sample is behind it. This is that
// expected cost, by the age's place (0 on show, 1 in service, and so on) and the forward server's elapsed time.
// It starts at the horizon, where the age stands still, and steps towards younger ages.
class FutureCosts {
 public:
  FutureCosts(const Service& forward, int places, double oldest_penalty)
      : forward_(forward),
        phases_(forward.phases()),
        costs_(static_cast<std::size_t>(places) * phases_, oldest_penalty * forward.mean_remaining(0)) {
    for (int elapsed = 0; elapsed < phases_; ++elapsed)
      costs_[elapsed] = oldest_penalty * forward.mean_remaining(elapsed);
  }

  std::size_t size() const { return costs_.size(); }
  double operator[](std::size_t charge) const { return costs_[charge]; }

  void step_younger(double penalty) {
    for (std::size_t first = size(); first > 0;) {
      first -= phases_;
      for (int elapsed = 0; elapsed < phases_; ++elapsed) {
        const double now = first == 0 ? penalty : forward_.finishes(elapsed) * costs_[first - phases_];
        costs_[first + elapsed] = now + forward_.goes_on(elapsed) * costs_[first + forward_.after(elapsed)];
      }
    }
  }

  // Which of the costs a slot charges for the age that was the newest; none unless a sample joins the line behind it.
  static std::optional<std::size_t> charge_of(const State& before, const Outcome& outcome, int phases) {
    const State& next = outcome.next;
    if (next.updates <= before.updates - outcome.update_leaves) return std::nullopt;
    return static_cast<std::size_t>(next.updates - 1) * phases + next.update_elapsed;
  }

 private:
  const Service& forward_;
  int phases_;
  std::vector<double> costs_;
};

}  // namespace aoi
