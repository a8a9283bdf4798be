#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

// Estimates from a run's timestamps how many probes were sent in a stretch of time: that time over the mean interval
// between consecutive probes. Any timestamp may be off by the longest such interval, so a coarse clock, an irregular
// sender or a pause in the logging widens the margin of error until the estimate decides nothing.
namespace aoi {

// What the time that has passed says of a step ahead in the numbers. Without timestamps it says nothing.
struct Timing {
  std::int64_t distance = 0;  // the step, plus the whole cycles of the counter that would fit the time
  std::int64_t nearest = 0;   // the step, plus or minus the whole cycles that come nearest to the time
  bool confirms = false;      // The distance fits the time, and the margin is narrow enough to tell.
  bool contradicts = false;   // No number of cycles makes the step fit.
  bool goes_back = false;     // The time confirms a nearest step below 0, as a clock that was set back seldom would.
  bool is_too_short = false;
  bool may_hide_cycles = false;
  double at_least = 0;  // So many probes were due in the time.
};

class ProbeClock {
 public:
  void add_interval(double ms) {
    if (std::isnan(ms)) return;
    sum_ms_ += ms;
    longest_ms_ = std::max(longest_ms_, std::abs(ms));
    ++intervals_;
  }

  Timing judge(std::int64_t step, std::int64_t period, double elapsed_ms) const {
    constexpr double drift = 0.05;  // A sender's pace may change by this share while it gets no replies.
    const double due = elapsed_ms * intervals_ / sum_ms_;
    if (!(std::abs(due) < 0x1p53)) return {.distance = step, .nearest = step};
    const double margin = longest_ms_ * (intervals_ + std::abs(due)) / std::abs(sum_ms_) + drift * std::abs(due);
    const std::int64_t cycles = std::llround((due - static_cast<double>(step)) / static_cast<double>(period));
    const std::int64_t distance = step + std::max<std::int64_t>(cycles, 0) * period;
    const std::int64_t nearest = step + cycles * period;
    const bool tells_cycles = 4 * margin < static_cast<double>(period);
    const bool fits = std::abs(due - static_cast<double>(distance)) <= margin;
    return {.distance = fits ? distance : step,
            .nearest = nearest,
            .confirms = fits && tells_cycles && static_cast<double>(distance) > 4 * margin,
            .contradicts = !fits,
            .goes_back = nearest < 0 && std::abs(due - static_cast<double>(nearest)) <= margin && tells_cycles,
            .is_too_short = static_cast<double>(step) > due + margin,
            .may_hide_cycles = cycles > 0,
            .at_least = due - margin};
  }

 private:
  double intervals_ = 0;
  double sum_ms_ = 0;  // This is negative in a log with its newest row first.
  double longest_ms_ = 0;
};

}  // namespace aoi
