#include "logs/probes/probe_counter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aoi {
namespace {

constexpr std::int64_t ping_numbers = 1 << 16;  // they wrap round after this many probes
constexpr std::int64_t byte_numbers = 1 << 8;
constexpr std::int64_t latest_duplicate = 16;  // probes
constexpr std::int64_t latest_first_reply = 1024;
constexpr std::int64_t most_overtaken_by_first_reply = 64;
constexpr std::int64_t longest_usual_gap = 1000;
constexpr std::int64_t longest_gap_before_0 = 8;
constexpr double rounding_error = 0.02;  // of a mean of delays that are printed to two or three digits

}  // namespace

void ProbeCounter::start_run() {
  end_run();
  run_.has_start = true;
}

void ProbeCounter::end_run() {
  std::int64_t first = 0;
  std::int64_t listed = run_.replies + run_.failures;
  if (run_.highest) {
    const bool began_here = run_.has_start && run_.lowest <= latest_first_reply;
    first = std::max<std::int64_t>(run_.lowest - run_.opening_probes, std::min<std::int64_t>(run_.lowest, 0));
    if (began_here) first = std::min<std::int64_t>(first, 1);
    listed = std::max(run_.replies, *run_.highest - first + 1 + (run_.summary ? 0 : run_.closing_probes));
  }
  const std::int64_t unplaced = run_.highest ? 0 : run_.unplaced;  // or else they are among the gaps
  const std::int64_t sent = run_.summary ? check_summary(listed + unplaced) : listed + unplaced;
  log_.lost += sent - run_.replies;
  if (sent > 0) {
    const bool lists_no_loss = !run_.highest && run_.failures + run_.sentences + run_.outer_sentences == 0;
    const std::size_t index = place();
    log_.runs[index] = {first, sent, run_.summary ? run_.summary->duration_ms : std::nullopt,
                        lists_no_loss ? sent - listed : unplaced};
  }
  run_ = {};
}

// Returns the number of probes that were sent.
std::int64_t ProbeCounter::check_summary(std::int64_t listed) {
  const RunSummary& summary = *run_.summary;
  const auto differs = [&](const std::string& how) {
    if (log_.unlike_summaries++ == 0)
      log_.unlike_summary = fmt::format("the log's own summary (row {}) {}", summary.row, how);
  };
  const std::int64_t received = summary.received.value_or(run_.replies);
  // Windows counts "Destination host unreachable" as received, and some programs count duplicates.
  const std::int64_t errors = run_.highest ? 0 : run_.failures + run_.outer_sentences + run_.sentences;
  const bool is_part = received > run_.replies + std::max({errors, run_.duplicates, summary.duplicates});
  log_.summarised_replies += received;
  if (is_part || received < run_.replies - run_.unread) {
    differs(fmt::format("counts {} replies, but {} were read", received, run_.replies));
    if (is_part) return listed;
  } else if (summary.mean_ms && run_.unread == 0 && run_.replies > 0 && !run_.has_failed_delays) {
    const auto matches = [&](double sum_ms, std::int64_t count) {
      return std::abs(sum_ms / static_cast<double>(count) - *summary.mean_ms) <=
             rounding_error * *summary.mean_ms + summary.mean_precision_ms;
    };
    if (!matches(run_.sum_ms, run_.replies) &&
        !matches(run_.sum_ms + run_.duplicates_ms, run_.replies + run_.duplicates)) {
      differs(fmt::format("gives a mean of {:.6g} ms, but the replies that were read have {:.6g} ms", *summary.mean_ms,
                          run_.sum_ms / static_cast<double>(run_.replies)));
    }
  }
  // fping -l takes a duplicate for one more probe.
  const std::int64_t counted_twice = std::clamp<std::int64_t>(received - run_.replies, 0, run_.unmarked_duplicates);
  const std::int64_t sent = summary.sent.value_or(0) - counted_twice;
  return run_.highest || !summary.sent ? std::max(sent, listed) : std::max(sent, run_.replies);
}

// The more a fall looks like the start of another run, the fewer probes it may skip: two runs of 250 are no wrap.
bool ProbeCounter::shows_wrap_at_a_byte(std::int64_t sequence) const {
  if (!run_.highest || *run_.highest >= byte_numbers || run_.has_start || run_.summary) return false;
  if (run_.is_falling && sequence < run_.lowest) return false;
  const std::int64_t most_skipped = sequence > latest_duplicate ? byte_numbers / 2 : sequence == run_.lowest ? 3 : 31;
  return sequence + byte_numbers - skips_zero_ - *run_.highest - 1 <= most_skipped;
}

// The probe that a number stands for in this run. None if the numbers have begun again.
std::optional<std::int64_t> ProbeCounter::unwrap(std::int64_t sequence, bool is_marked_duplicate) const {
  if (!run_.highest) return sequence;
  const std::int64_t highest = *run_.highest;
  const std::int64_t numbers = run_.wraps_at_a_byte ? byte_numbers : ping_numbers;
  if (run_.wraps_at_a_byte && sequence >= numbers) return std::nullopt;
  if (sequence == highest + 1) return sequence;  // as nearly always
  const std::int64_t period = numbers - (run_.wraps_at_a_byte && skips_zero_);
  const std::int64_t reach = std::min(window, numbers / 8);  // of a late reply
  const bool may_wrap = sequence < numbers && run_.lowest < numbers;
  const std::int64_t ahead = may_wrap ? ((sequence - highest) % period + period) % period : sequence - highest;
  const std::int64_t behind = may_wrap ? (period - ahead) % period : -ahead;
  if (behind >= 0 && behind < reach && behind <= highest) {
    const std::int64_t probe = highest - behind;
    const bool is_far = behind > latest_duplicate;
    const bool is_given_up =
        probe <= 1 && probe == run_.lowest && run_.has_lost_its_first && !records_.lists_late_replies();
    const bool is_repeat = (run_.answered[probe % window] || is_given_up) && !is_marked_duplicate;
    const bool precedes_run =
        probe < run_.lowest - most_overtaken_by_first_reply && !run_.has_start && !run_.is_falling;
    const bool begins_again = is_repeat ? is_far || (probe <= 1 && !run_.has_start)
                                        : precedes_run || (probe <= 1 && behind > latest_first_reply);
    return begins_again ? std::nullopt : std::optional(probe);
  }
  if (ahead < 0) return std::nullopt;
  // A run that has its heading would have another before its numbers began again.
  const bool has_wrapped = may_wrap && sequence < highest % period;
  const bool goes_on = !has_wrapped || (sequence > latest_duplicate ? run_.has_start || ahead < window
                                                                    : ahead <= std::min(latest_first_reply, reach));
  return goes_on ? std::optional(highest + ahead) : std::nullopt;
}

// A run begins at 0 or 1, or where the last one did. A list with its newest row first goes on just below that.
void ProbeCounter::doubt_restart(std::int64_t sequence) {
  const bool is_usual = sequence <= 1 || (sequence <= run_.lowest && run_.lowest - sequence <= latest_duplicate);
  if (is_usual || std::exchange(log_.has_odd_restart, true)) return;
  log_.warnings.push_back(
      fmt::format("the probes' numbers go back to {} (row {}), which is taken for a new run; if they wrapped round "
                  "instead, the probes lost there are not counted",
                  sequence, records_.row()));
}

// Few gaps end just where a counter begins.
void ProbeCounter::doubt_gap(std::int64_t sequence, std::int64_t skipped) {
  const bool is_like_a_restart = sequence <= 1 && !run_.has_start;
  if (skipped <= (is_like_a_restart ? longest_gap_before_0 : longest_usual_gap) ||
      std::exchange(log_.has_odd_gap, true))
    return;
  log_.warnings.push_back(
      fmt::format("the probes' numbers skip {} at once (row {}), which are counted as lost; if they began again "
                  "there instead, split the log at that row",
                  skipped, records_.row()));
}

// Opens a new run if the probe is no part of this one, and returns its number if it has one.
std::optional<std::int64_t> ProbeCounter::enter(Sequence sequence, bool is_marked_duplicate) {
  if (sequence && shows_wrap_at_a_byte(*sequence)) run_.wraps_at_a_byte = true;
  std::optional<std::int64_t> probe = sequence ? unwrap(*sequence, is_marked_duplicate) : std::nullopt;
  const bool follows_interim_summary = probe && run_.highest && *probe == *run_.highest + 1;
  if (follows_interim_summary) run_.summary.reset();
  if (sequence && !probe && !run_.summary) doubt_restart(*sequence);
  if (run_.summary || (sequence && !probe)) {
    end_run();
    probe = sequence;
  }
  if (!probe) return std::nullopt;
  if (!run_.highest) run_.opening_probes = run_.failures + run_.replies;
  const std::int64_t highest = run_.highest.value_or(*probe);
  for (std::int64_t next = std::max(highest, *probe - window) + 1; next <= *probe; ++next)
    run_.answered[next % window] = false;
  doubt_gap(*sequence, *probe - highest - 1 - run_.closing_probes);
  run_.is_falling = run_.highest && *probe < run_.lowest;
  run_.lowest = run_.highest ? std::min(run_.lowest, *probe) : *probe;
  run_.highest = std::max(highest, *probe);
  run_.closing_probes = 0;
  return probe;
}

std::optional<ProbeCounter::Place> ProbeCounter::add_reply(Sequence sequence, std::optional<double> ms,
                                                           bool is_marked_duplicate) {
  const std::optional<std::int64_t> probe = enter(sequence, is_marked_duplicate);
  if (is_marked_duplicate || (probe && run_.answered[*probe % window])) {
    ++run_.duplicates;
    run_.unmarked_duplicates += !is_marked_duplicate;
    run_.duplicates_ms += ms.value_or(0);
    return std::nullopt;
  }
  if (probe) run_.answered[*probe % window] = true;
  run_.closing_probes += !probe;
  settle_other_lines();
  ++run_.replies;
  run_.unread += !ms;
  run_.sum_ms += ms.value_or(0);
  return Place{place(), probe.value_or(run_.highest.value_or(run_.replies + run_.failures - 1))};
}

void ProbeCounter::add_failure(Sequence sequence, bool has_delay) {
  const std::optional<std::int64_t> probe = enter(sequence, /*is_marked_duplicate=*/false);
  run_.closing_probes += !probe;
  run_.has_lost_its_first = run_.has_lost_its_first || probe == run_.lowest;
  ++run_.failures;
  run_.has_failed_delays = run_.has_failed_delays || has_delay;
}

void ProbeCounter::add_summary(const RunSummary& part) {
  if (run_.summary && run_.summary->sent && part.sent) end_run();
  RunSummary& summary = run_.summary ? *run_.summary : run_.summary.emplace(RunSummary{.row = part.row});
  if (part.sent) summary.sent = part.sent;
  if (part.received) summary.received = part.received;
  summary.duplicates += part.duplicates;
  if (part.duration_ms) summary.duration_ms = part.duration_ms;
  if (!part.mean_ms || summary.mean_ms) return;
  summary.mean_ms = part.mean_ms;
  summary.mean_precision_ms = part.mean_precision_ms;
}

void ProbeCounter::add_other_line(std::int64_t row, bool is_sentence) {
  if (run_.sentences + run_.remarks == 0) run_.first_other_row = row;
  ++(is_sentence && !run_.highest ? run_.sentences : run_.remarks);
}

void ProbeCounter::settle_other_lines() {
  (run_.replies > 0 ? run_.failures : run_.outer_sentences) += std::exchange(run_.sentences, 0);
  const std::int64_t remarks = std::exchange(run_.remarks, 0);
  if (run_.replies > 0 && remarks > 0) count_skipped(log_.skipped, "not understood", run_.first_other_row, remarks);
}

std::size_t ProbeCounter::place() {
  if (!run_.place) {
    run_.place = log_.runs.size();
    log_.runs.emplace_back();
  }
  return *run_.place;
}

}  // namespace aoi
