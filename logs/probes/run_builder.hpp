#pragma once

#include <cstdint>
#include <optional>

#include "logs/delay_log.hpp"
#include "logs/probes/ended_runs.hpp"
#include "logs/probes/numbering.hpp"
#include "logs/probes/run_summary.hpp"
#include "logs/probes/unknown_lines.hpp"

// Divides one host's probes into runs, and adds each run to the log. A run ends at a heading, after a summary, or where
// the counter restarts. Its probes are those that its numbers span, or else those that it lists, and the ones that got
// no reply are lost.
namespace aoi {

// What a record says of which probe it is about.
struct ProbeMark {
  std::optional<std::int64_t> number{};
  std::optional<double> stamp_ms{};
};

class RunBuilder {
 public:
  struct Place {
    std::size_t run = 0;
    std::int64_t number = 0;
    bool was_listed = false;  // on an earlier row
  };

  RunBuilder(Counter& counter, NumberingWarnings& warnings, MissingZeros& zeros, DelayLog& log)
      : numbering_(counter, warnings), log_(log), ended_(warnings, zeros, log) {}

  void end_run(bool at_heading = false);
  std::int64_t lost() const { return ended_.lost(); }  // in the runs that have ended
  bool has_summary() const { return run_.summary.has_value(); }

  // Returns none for a duplicate. A reply whose delay cannot be read is no loss.
  std::optional<Place> add_reply(const ProbeMark& mark, std::optional<double> ms, bool is_marked_duplicate);
  Place add_failure(const ProbeMark& mark, bool has_delay = false);
  void add_unplaced_failure() { ++run_.unplaced; }  // The log lists it apart from the replies.
  void add_summary(const RunSummary& line);
  void add_unknown_line(std::int64_t row, bool is_sentence) {
    run_.unknown_lines.add(row, is_sentence && numbering_.is_empty());
  }

 private:
  struct OpenRun {
    std::optional<std::size_t> index{};  // among the log's runs
    RunTotals totals{};
    std::int64_t unplaced = 0;
    // These count the probes without a number that come before the first numbered one, and after the last.
    std::int64_t leading = 0;
    std::int64_t trailing = 0;
    RunNumbers numbers{};
    UnknownLines unknown_lines{};
    std::optional<RunSummary> summary{};
  };

  void restart();
  std::int64_t add_probe(const ProbeMark& mark);
  Place list(std::int64_t probe, const ProbeMark& mark);
  std::size_t run_index();

  SerialNumbers numbering_;
  DelayLog& log_;
  OpenRun run_;
  EndedRuns ended_;
};

}  // namespace aoi
