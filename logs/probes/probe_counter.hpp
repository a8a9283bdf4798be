#pragma once

#include <bitset>
#include <cstdint>
#include <optional>

#include "logs/delay_log.hpp"

namespace aoi {

// What a log itself says of a run of probes.
struct RunSummary {
  std::optional<std::int64_t> sent{};
  std::optional<std::int64_t> received{};
  std::int64_t duplicates = 0;  // which `received` may include
  std::optional<double> mean_ms{};
  double mean_precision_ms = 0;
  std::optional<double> duration_ms{};
  std::int64_t row = 0;
};

// Numbers one host's probes over any number of runs, counts those that got no reply, and holds each run against its
// summary. What it finds goes into the log.
class ProbeCounter {
 public:
  using Sequence = std::optional<std::int64_t>;  // as the log writes it, if it does

  struct Place {
    std::size_t run = 0;
    std::int64_t number = 0;
  };

  // With `skips_zero`, numbers of one byte wrap from 255 to 1.
  ProbeCounter(const Records& records, bool skips_zero, DelayLog& log)
      : records_(records), skips_zero_(skips_zero), log_(log) {}

  void start_run();
  void end_run();
  bool has_summary() const { return run_.summary.has_value(); }

  // None for a duplicate. A reply whose delay cannot be read is no loss.
  std::optional<Place> add_reply(Sequence sequence, std::optional<double> ms, bool is_marked_duplicate);
  void add_failure(Sequence sequence, bool has_delay = false);
  void add_unplaced_failure() { ++run_.unplaced; }  // listed apart from the replies
  void add_summary(const RunSummary& part);

  // A line that was not understood matters only between two replies. A sentence there is a failure in the user's
  // language, unless the probes are numbered.
  void add_other_line(std::int64_t row, bool is_sentence);

 private:
  static constexpr std::int64_t window = 8192;  // probes later than which no reply is expected

  struct RunSoFar {
    bool has_start = false;
    std::optional<std::size_t> place{};  // among the log's runs
    std::int64_t replies = 0;
    std::int64_t unread = 0;  // of those
    std::int64_t duplicates = 0;
    std::int64_t unmarked_duplicates = 0;
    double sum_ms = 0;
    double duplicates_ms = 0;
    bool has_failed_delays = false;
    std::int64_t failures = 0;
    std::int64_t unplaced = 0;
    bool has_lost_its_first = false;  // and said so, by its number
    std::int64_t opening_probes = 0;  // these two with no number, before the first that had one and after the last
    std::int64_t closing_probes = 0;
    std::int64_t outer_sentences = 0;  // before the first reply, where they may be a title
    std::int64_t sentences = 0;        // these three since the last reply
    std::int64_t remarks = 0;
    std::int64_t first_other_row = 0;
    bool wraps_at_a_byte = false;  // and not at 16 bits
    bool is_falling = false;       // as in a list with its newest row first
    std::int64_t lowest = 0;
    std::optional<std::int64_t> highest{};
    std::bitset<window> answered{};  // by number, up to the highest
    std::optional<RunSummary> summary{};
  };

  bool shows_wrap_at_a_byte(std::int64_t sequence) const;
  std::optional<std::int64_t> unwrap(std::int64_t sequence, bool is_marked_duplicate) const;
  std::optional<std::int64_t> enter(Sequence sequence, bool is_marked_duplicate);
  void doubt_restart(std::int64_t sequence);
  void doubt_gap(std::int64_t sequence, std::int64_t skipped);
  void settle_other_lines();
  std::int64_t check_summary(std::int64_t listed);
  std::size_t place();

  const Records& records_;
  bool skips_zero_;
  DelayLog& log_;
  RunSoFar run_;
};

}  // namespace aoi
