#include "logs/probes/numbering.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace aoi {
namespace {

// Without a heading, a longer gap may be another run that begins at a higher number.
constexpr std::int64_t longest_usual_gap = 1000;
// A 16-bit counter that restarts at random, as RTP's does, lands within this gap only one time in eight.
constexpr std::int64_t longest_gap_over_wrap = 1 << 13;

}  // namespace

std::optional<std::int64_t> SerialNumbers::add(std::int64_t number, double ms, const RunNumbers& earlier) {
  counter_.include(number);
  if (is_empty()) return begin(number, ms);

  const std::optional<Restart> restart = std::exchange(restart_, std::nullopt);
  const Step step = step_to(number);
  const std::optional<std::int64_t> distance = step.ahead == 1 ? 1 : choose_distance(step, ms, earlier);
  if (!distance) return std::nullopt;
  // As in RFC 3550, a short step back is on probation until the next number shows how the sequence goes on.
  if (restart && restart->behind <= max_misorder && *distance > restart->behind) doubt(Ambiguity::duplicate_or_restart);

  const std::int64_t probe = run_.last + *distance;
  const bool is_duplicate = *distance <= 0 && earlier.was_answered(probe);
  if (is_duplicate && run_.was_duplicate && probe > run_.previous) doubt(Ambiguity::duplicate_or_restart);
  if (*distance > 0) advance(step, *distance, ms);
  run_.previous = probe;
  run_.was_duplicate = is_duplicate;
  run_.first = std::min(run_.first, probe);
  return probe;
}

// Numbers that count down are all mirrored at one point, so that their runs can be joined too.
std::int64_t SerialNumbers::begin(std::int64_t number, double ms) {
  const bool counts_from_heading = run_.has_heading && number <= max_dropout && !counter_.counts_down();
  run_.last = counter_.counts_down() ? count_limit - number : number;
  if (restart_) run_.last = restart_->probe;
  if (restart_ && restart_->is_doubtful) doubt(Ambiguity::restart_or_wrap, number);
  run_.follows_single = restart_ && restart_->behind == 0;
  run_.first = counts_from_heading ? std::min<std::int64_t>(number, 1) : run_.last;
  run_.first_number = run_.last_number = number;
  run_.last_ms = ms;
  return run_.previous = run_.last;
}

SerialNumbers::Step SerialNumbers::step_to(std::int64_t number) const {
  const std::int64_t from = counter_.counts_down() ? number : run_.last_number;
  const std::int64_t to = counter_.counts_down() ? run_.last_number : number;
  const bool wraps = to <= from;
  const std::int64_t ahead = to - from + (wraps ? counter_.period() : 0);
  return {.number = number, .to = to, .ahead = ahead, .behind = counter_.period() - ahead, .wraps = wraps};
}

// Returns how far the probe is ahead of the newest one, which is 0 or less for a late reply, or none for a restart.
std::optional<std::int64_t> SerialNumbers::choose_distance(const Step& step, double ms, const RunNumbers& earlier) {
  const Timing time = run_.clock.judge(step.ahead, counter_.period(), ms - run_.last_ms);
  const std::int64_t skipped = step.ahead - 1;
  const bool is_confirmed = time.confirms && (counter_.is_width_known() || time.distance < counter_.period() / 2);
  if (is_confirmed && !step.ends_at_origin()) {
    if (time.may_hide_cycles) doubt(Ambiguity::hidden_cycles, time.distance - 1);
    if (step.wraps && !counter_.is_width_known()) doubt(Ambiguity::gap_or_restart, skipped);
    return time.distance;
  }

  if (time.at_least <= max_misorder && time.nearest >= -step.behind && is_late(step, earlier)) return -step.behind;

  if (skipped <= short_burst || (step.wraps ? is_long_wrap(step, time) : !is_behind_a_wrap(step, time))) {
    const bool is_long =
        (skipped > longest_usual_gap && !run_.has_heading) || (counter_.is_width_known() && skipped >= dropout_limit());
    const bool is_odd = skipped > short_burst && (time.is_too_short || (step.wraps && !run_.has_heading));
    if (time.may_hide_cycles) doubt(Ambiguity::hidden_cycles, skipped);
    if (is_long || is_odd || (step.wraps && time.contradicts))
      doubt(time.nearest < 0 ? Ambiguity::gap_or_disorder : Ambiguity::gap_or_restart, skipped);
    return step.ahead;
  }

  const bool is_usual_start = step.ends_at_origin() || step.number == run_.first_number;
  const bool may_be_wrap =
      is_confirmed || (!time.contradicts && skipped < (counter_.is_width_known() ? dropout_limit() : max_misorder));
  restart_ = {step.behind, place_restart(step, time, may_be_wrap), !is_usual_start || may_be_wrap};
  return std::nullopt;
}

// If the rows are only sorted by a label, the new run covers the same time as this one. So it is put in the cycle that
// its time shows, or else in that nearest to this run, or to its start if it has been through several.
std::int64_t SerialNumbers::place_restart(const Step& step, const Timing& time, bool may_be_wrap) const {
  if (time.nearest < -step.behind) return std::max(run_.last + time.nearest, -count_limit);
  if (may_be_wrap && counter_.is_width_known() && step.ahead < lead(step)) return run_.last + step.ahead;
  const std::int64_t period = counter_.period();
  const std::int64_t cycles = run_.last - run_.first < period ? 0 : (period / 2 - lead(step)) / period;
  return run_.last - step.behind - cycles * period;
}

// A reply may fill a gap long after it opened, but a duplicate follows its original closely. A 0 or 1 that is listed
// twice starts another run, unless a heading or a wrap accounts for it.
bool SerialNumbers::is_late(const Step& step, const RunNumbers& earlier) const {
  const std::int64_t probe = run_.last - step.behind;
  const bool may_start_run = step.ends_at_origin() && !run_.has_heading;
  if (step.behind >= dropout_limit() || (probe < run_.first && !step.wraps)) return false;
  if (step.behind > max_misorder) {
    const bool is_close = probe <= run_.previous && run_.previous - probe <= max_misorder;
    return probe >= run_.first && (is_close || !earlier.was_answered(probe)) && !may_start_run;
  }
  // Only ping lists a probe as failed and then lists its reply, and not if it sends one probe in each run.
  const bool was_listed =
      earlier.was_answered(probe) || (probe == run_.first && (!counter_.is_icmp() || run_.follows_single));
  return !(was_listed && may_start_run && !run_.has_wrapped);
}

// A larger number may be an earlier one: if its time says so, or it lies just behind, or near the run's start.
bool SerialNumbers::is_behind_a_wrap(const Step& step, const Timing& time) const {
  if (run_.has_heading) return false;
  if (step.ahead <= step.behind) return time.goes_back;
  return (time.is_too_short && time.nearest < 0) ||
         (counter_.is_width_known() && step.behind < counter_.period() / 8) ||
         (step.ahead > max_dropout && std::abs(lead(step)) < max_dropout);
}

// Decides whether the counter wrapped during an outage. A gap that ends near 0 is probably a restart, so it must be
// shorter than others. Under a heading of ping it may be longer, since a restart would have had a heading too.
bool SerialNumbers::is_long_wrap(const Step& step, const Timing& time) const {
  if (time.is_too_short) return false;
  const bool is_near_origin = step.to <= short_burst;
  if (!is_near_origin && step.ahead < std::min(lead(step), longest_gap_over_wrap)) return true;
  if (!counter_.is_width_known()) return false;
  if (run_.has_heading && counter_.is_icmp())
    return is_near_origin ? step.ahead <= max_dropout : step.behind >= max_dropout;
  return is_near_origin ? step.ahead <= max_misorder && !time.contradicts : step.ahead <= max_dropout;
}

void SerialNumbers::advance(const Step& step, std::int64_t distance, double ms) {
  if (distance == 1) run_.clock.add_interval(ms - run_.last_ms);
  run_.has_wrapped = run_.has_wrapped || step.wraps;
  run_.last += distance;
  run_.last_number = step.number;
  run_.last_ms = ms;
}

}  // namespace aoi
