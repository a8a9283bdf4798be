#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "logs/probes/counter.hpp"
#include "logs/probes/number_set.hpp"
#include "logs/probes/numbering_warnings.hpp"
#include "logs/probes/probe_clock.hpp"

// Unwraps one host's sequence numbers by serial arithmetic (RFC 1982; RFC 3550, A.1). Modulo the counter's period, a
// number lies both some way ahead of the newest one and some way behind it. The first of these readings that fits is
// taken:
//
//   1. It is ahead by as many probes as the timestamps say were sent.
//   2. It is a little behind: a late reply or a duplicate.
//   3. It is ahead, because it is larger or because the counter wrapped during an outage.
//   4. The counter restarted.
//
// Where another reading is plausible too, the user is warned.
namespace aoi {

class SerialNumbers {
 public:
  SerialNumbers(Counter& counter, NumberingWarnings& warnings) : counter_(counter), warnings_(warnings) {}

  // A heading shows that the run starts at 0 or 1, and that another would have a heading too.
  void start_run(bool has_heading) {
    restart_.reset();
    run_ = {.has_heading = has_heading};
  }
  void restart() { run_ = {}; }

  // Returns the unwrapped number, or none if the counter restarted; the caller then restarts and adds it again.
  // The time is NaN if the log gives none.
  std::optional<std::int64_t> add(std::int64_t number, double ms, const RunNumbers& earlier);

  bool is_next(std::int64_t number) const { return !is_empty() && step_to(number).ahead == 1; }
  bool is_empty() const { return run_.last < run_.first; }
  std::int64_t first() const { return run_.first; }
  std::int64_t last() const { return run_.last; }
  const Doubts& doubts() const { return run_.doubts; }

 private:
  // The step between the newest number and another.
  struct Step {
    std::int64_t number = 0;
    std::int64_t to = 0;     // the later of the two, which is `number` unless the log counts down
    std::int64_t ahead = 0;  // from 1 to the period
    std::int64_t behind = 0;
    bool wraps = false;  // Going ahead would pass the counter's top.

    bool ends_at_origin() const { return wraps && to <= 1; }
  };

  struct Run {
    bool has_heading = false;
    bool follows_single = false;  // The run before ended at the number at which this one began.
    bool has_wrapped = false;
    std::int64_t first = 0;  // These two are unwrapped.
    std::int64_t last = -1;
    std::int64_t first_number = 0;  // These two are as the log writes them.
    std::int64_t last_number = 0;
    double last_ms = 0;
    std::int64_t previous = 0;   // the probe of the previous row
    bool was_duplicate = false;  // that row
    ProbeClock clock{};
    Doubts doubts{};
  };

  // The step back that begins a run.
  struct Restart {
    std::int64_t behind = 0;
    std::int64_t probe = 0;  // unwrapped as the numbers of the run before, so that the two can be joined
    bool is_doubtful = false;
  };

  std::int64_t begin(std::int64_t number, double ms);
  Step step_to(std::int64_t number) const;
  std::optional<std::int64_t> choose_distance(const Step& step, double ms, const RunNumbers& earlier);
  std::int64_t place_restart(const Step& step, const Timing& time, bool may_be_wrap) const;
  bool is_late(const Step& step, const RunNumbers& earlier) const;
  bool is_behind_a_wrap(const Step& step, const Timing& time) const;
  bool is_long_wrap(const Step& step, const Timing& time) const;
  void advance(const Step& step, std::int64_t distance, double ms);
  void doubt(Ambiguity ambiguity, std::int64_t value = 0) {
    run_.doubts.try_emplace(ambiguity, Doubt{warnings_.row(), value, run_.last});
  }
  // How far the number lies before the run's first, if it is behind. This is negative within the run.
  std::int64_t lead(const Step& step) const { return run_.first - (run_.last - step.behind); }
  std::int64_t dropout_limit() const { return std::min(max_dropout, counter_.period() / 2); }

  Counter& counter_;
  NumberingWarnings& warnings_;
  Run run_;
  std::optional<Restart> restart_;  // if the previous row was taken for one
};

}  // namespace aoi
