#include "logs/probes/run_builder.hpp"

#include <algorithm>
#include <cmath>

namespace aoi {

void RunBuilder::end_run(bool at_heading) {
  restart();
  ended_.settle();
  numbering_.start_run(at_heading);
}

// Ends the run where only its numbers say so, which later rows may disprove.
void RunBuilder::restart() {
  const RunTotals& read = run_.totals;
  const bool is_numbered = !numbering_.is_empty();
  ProbeRun run{.probes = read.replies + read.failures + run_.unplaced, .unplaced = run_.unplaced};
  if (is_numbered) {
    const std::int64_t first =
        std::max(numbering_.first() - run_.leading, std::min<std::int64_t>(numbering_.first(), 0));
    const std::int64_t last = numbering_.last() + (run_.summary ? 0 : run_.trailing);
    run = {.first = first, .probes = std::max(read.replies, last - first + 1)};
  }
  run.lost = run.probes - read.replies;
  if (!run_.summary) log_.uncounted_failures += std::max<std::int64_t>(0, read.failures - run.lost);
  if (run_.summary) {
    const std::int64_t errors = is_numbered ? 0 : read.failures + run_.unknown_lines.outer_sentences();
    apply_summary(*run_.summary, read, errors, is_numbered, run, log_);
    run.unplaced = !is_numbered && errors == 0 ? run.lost : std::min(run.unplaced, run.lost);
  }
  if (run_.summary) ended_.settle();
  if (run.probes > 0) {
    const std::size_t index = run_index();
    log_.runs[index] = run;
    ended_.add(index, run_.numbers, numbering_.doubts());
  }
  run_ = {};
  numbering_.restart();
}

// Starts a new run if the probe is no part of this one, and returns its number within its run.
std::int64_t RunBuilder::add_probe(const ProbeMark& mark) {
  if (run_.summary) {
    const bool is_interim = mark.number && numbering_.is_next(*mark.number);
    if (!is_interim) end_run();
    run_.summary.reset();
  }
  if (!mark.number) return numbering_.is_empty() ? run_.leading++ : numbering_.last() + ++run_.trailing;
  const double ms = mark.stamp_ms.value_or(NAN);
  if (const std::optional<std::int64_t> probe = numbering_.add(*mark.number, ms, run_.numbers)) {
    run_.trailing = 0;
    return *probe;
  }
  restart();
  return *numbering_.add(*mark.number, ms, run_.numbers);
}

std::optional<RunBuilder::Place> RunBuilder::add_reply(const ProbeMark& mark, std::optional<double> ms,
                                                       bool is_marked_duplicate) {
  const std::int64_t probe = is_marked_duplicate ? 0 : add_probe(mark);
  RunTotals& totals = run_.totals;
  if (is_marked_duplicate || (mark.number && run_.numbers.was_answered(probe))) {
    ++totals.duplicates;
    totals.unmarked_duplicates += !is_marked_duplicate;
    totals.duplicates_ms += ms.value_or(0);
    return std::nullopt;
  }
  totals.failures += run_.unknown_lines.end_at_reply(totals.replies == 0, log_.skipped);
  ++totals.replies;
  totals.unreadable += !ms;
  totals.sum_ms += ms.value_or(0);
  const Place place = list(probe, mark);
  run_.numbers.answered.insert(place.number);
  return place;
}

RunBuilder::Place RunBuilder::add_failure(const ProbeMark& mark, bool has_delay) {
  const std::int64_t probe = add_probe(mark);
  ++run_.totals.failures;
  run_.totals.has_failed_delays = run_.totals.has_failed_delays || has_delay;
  return list(probe, mark);
}

RunBuilder::Place RunBuilder::list(std::int64_t probe, const ProbeMark& mark) {
  return {.run = run_index(),
          .number = numbering_.is_empty() ? run_.totals.replies + run_.totals.failures - 1 : probe,
          .was_listed = mark.number && !run_.numbers.listed.insert(probe)};
}

void RunBuilder::add_summary(const RunSummary& line) {
  if (run_.summary && run_.summary->sent && line.sent) end_run();
  if (run_.summary) return run_.summary->merge(line);
  run_.summary = line;
}

std::size_t RunBuilder::run_index() {
  if (!run_.index) {
    run_.index = log_.runs.size();
    log_.runs.emplace_back();
  }
  return *run_.index;
}

}  // namespace aoi
