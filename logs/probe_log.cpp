#include "logs/probe_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <deque>
#include <numeric>
#include <utility>

#include "logs/delay_log.hpp"
#include "logs/real_time.hpp"

// Rebuilds the sequence of probes that a log records. Replies are put in the order of their numbers, with the lost
// probes between them. The times of sending come from the timestamps, with pauses in the logging closed up, or else
// from a constant interval: the user's, the summary's or ping's default.
namespace aoi {
namespace {

constexpr std::int64_t max_probes = 20'000'000;  // about 2 GB
constexpr double default_interval_ms = 1000;     // Every ping has this default.
// A gap of this many intervals, with no lost probe or slow reply to explain it, is a pause in the logging.
constexpr double pause_intervals = 10;
constexpr double largest_mismatch = 0.1;  // A given interval may differ from the log's by this share without a warning.

// A log's probes in the order of their numbers, and the log's own time for each; NaN where it gives none.
struct StampedProbes {
  std::vector<Probe> probes;
  std::vector<double> stamps_ms;
};

// Multiplies by a ratio and rounds down, without overflow.
std::int64_t scale(std::int64_t value, std::int64_t numerator, std::int64_t denominator) {
  if (numerator == denominator) return value;
  return static_cast<std::int64_t>(static_cast<double>(value) * static_cast<double>(numerator) /
                                   static_cast<double>(denominator));
}

// A run gets as many lost probes as were counted for it. They go where its numbers have gaps, and are shared evenly
// among the gaps if some of those are missing lines. Losses that the log does not place are spread over the whole run.
StampedProbes put_in_order(std::deque<Reply> replies, const DelayLog& read) {
  for (Reply& reply : replies) reply.run = read.runs[reply.run].joined_to.value_or(reply.run);
  const auto place_of = [](const Reply& reply) { return std::pair(reply.run, reply.number); };
  if (!std::ranges::is_sorted(replies, {}, place_of)) std::ranges::sort(replies, {}, place_of);
  StampedProbes log;
  log.probes.reserve(replies.size() + read.lost);
  log.stamps_ms.reserve(replies.size() + read.lost);
  const auto fill_with_losses = [&](std::size_t size) {
    log.probes.resize(std::max(size, log.probes.size()), {.lost = true});
    log.stamps_ms.resize(log.probes.size(), NAN);
  };
  auto next = replies.begin();
  for (std::size_t index = 0; index < read.runs.size(); ++index) {
    const ProbeRun& run = read.runs[index];
    const std::size_t start = log.probes.size();
    const std::int64_t answered =
        std::find_if(next, replies.end(), [&](const Reply& reply) { return reply.run != index; }) - next;
    const std::int64_t gaps = run.probes - answered;
    for (std::int64_t i = 0; i < answered; ++i, ++next) {
      const std::int64_t place = scale(run.place_of(next->number), run.probes, run.probes - run.unplaced);
      fill_with_losses(start + i + scale(std::clamp<std::int64_t>(place - i, 0, gaps), run.lost, gaps));
      log.probes.push_back({.reverse_ms = next->reverse_ms, .forward_ms = next->forward_ms});
      log.stamps_ms.push_back(next->stamp_ms.value_or(NAN));
    }
    fill_with_losses(start + answered + run.lost);
  }
  return log;
}

// A log may have its newest row first. Its timestamps show that, or else its numbers.
void put_oldest_first(StampedProbes& log, bool counts_down) {
  std::int64_t rises = 0;
  std::int64_t falls = 0;
  double last = NAN;
  for (const double stamp : log.stamps_ms) {
    rises += stamp > last;
    falls += stamp < last;
    if (!std::isnan(stamp)) last = stamp;
  }
  const bool is_newest_first = falls > 4 * rises || (counts_down && rises <= 4 * falls);
  if (!is_newest_first) return;
  std::ranges::reverse(log.probes);
  std::ranges::reverse(log.stamps_ms);
}

// The time from each probe to the next; NaN where the stamps do not show it. Lost probes share a gap evenly.
std::vector<double> gaps_of(const StampedProbes& log, bool stamped_on_reply) {
  std::vector<double> gaps(log.probes.size(), NAN);
  const auto sent = [&](std::size_t i) {
    return log.stamps_ms[i] - (stamped_on_reply ? log.probes[i].round_trip_ms() : 0);
  };
  std::optional<std::size_t> last;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (std::isnan(log.stamps_ms[i])) continue;
    if (last) std::fill(&gaps[*last], &gaps[i], (sent(i) - sent(*last)) / static_cast<double>(i - *last));
    last = i;
  }
  return gaps;
}

Pacing pacing_of(const StampedProbes& log, StampedAt stamped_at) {
  constexpr std::size_t enough = 100'000;
  std::vector<StampedTrip> trips;
  for (std::size_t i = 0; i < std::min(log.probes.size(), enough); ++i)
    trips.push_back({log.stamps_ms[i], log.probes[i].lost ? NAN : log.probes[i].round_trip_ms()});
  return find_pacing(trips, stamped_at == StampedAt::sending ? stamped_at : StampedAt::unknown);
}

// The gaps, with pauses and steps back of the clock left out. Empty if the stamps are no clock.
std::vector<double> clock_gaps(const StampedProbes& log, bool stamped_on_reply) {
  std::vector<double> gaps = gaps_of(log, stamped_on_reply);
  std::vector<double> steps;
  std::ranges::copy_if(gaps, std::back_inserter(steps), [](double gap) { return gap > 0; });
  const auto back = std::ranges::count_if(gaps, [](double gap) { return gap < 0; });
  if (std::ssize(steps) < 3 || back > std::ssize(steps) / 4) return {};

  const auto middle = steps.begin() + std::ssize(steps) / 2;
  std::ranges::nth_element(steps, middle);
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (gaps[i] < 0 || gaps[i] > pause_intervals * *middle + log.probes[i].round_trip_ms()) gaps[i] = NAN;
  }
  return gaps;
}

std::optional<double> mean_gap(const std::vector<double>& gaps) {
  double sum = 0;
  double count = 0;
  for (const double gap : gaps) {
    if (std::isnan(gap)) continue;
    sum += gap;
    ++count;
  }
  return sum > 0 ? std::optional(sum / count) : std::nullopt;
}

std::optional<double> summary_interval(const std::vector<ProbeRun>& runs) {
  double duration = 0;
  double gaps = 0;
  for (const ProbeRun& run : runs) {
    if (!run.duration_ms) continue;
    duration += *run.duration_ms;
    gaps += static_cast<double>(run.probes - 1);
  }
  return duration > 0 && gaps > 0 ? std::optional(duration / gaps) : std::nullopt;
}

// Sets the interval, and the time of each probe.
void set_times(ProbeLog& log, std::vector<double> gaps, std::optional<double> summed_ms,
               std::optional<double> given_ms) {
  using enum IntervalSource;
  const std::optional<double> stamped_ms = mean_gap(gaps);
  const std::optional<double> own_ms = stamped_ms ? stamped_ms : summed_ms;
  log.interval_ms = given_ms.value_or(own_ms.value_or(default_interval_ms));
  if (own_ms) log.interval_source = stamped_ms ? timestamps : summary;
  if (given_ms) log.interval_source = given;
  if (given_ms && own_ms && std::abs(*given_ms / *own_ms - 1) > largest_mismatch) {
    log.warnings.push_back(fmt::format("the interval is taken as the given {}, though the log itself shows {}",
                                       time_text(*given_ms), time_text(*own_ms)));
  }
  // A clock that often stands still is too coarse to place single probes.
  if (log.interval_source != timestamps || std::ranges::count(gaps, 0) > std::ssize(gaps) / 10) {
    gaps.assign(log.probes.size(), NAN);
  }
  for (std::size_t i = 1; i < gaps.size(); ++i) {
    log.probes[i].sent_ms = log.probes[i - 1].sent_ms + (std::isnan(gaps[i - 1]) ? log.interval_ms : gaps[i - 1]);
  }
}

// Returns the address in "gw (192.0.2.1)", or nothing if the name is unsafe in a shell.
std::string safe_host(std::string_view host) {
  host = host.substr(0, host.find(" from "));
  if (const std::size_t open = host.rfind(" ("); open < host.size() && host.ends_with(')')) {
    host = host.substr(open + 2, host.size() - open - 3);
  }
  const auto is_safe = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view(".:-%").find(static_cast<char>(c)) != std::string_view::npos;
  };
  return std::ranges::all_of(host, is_safe) && !host.starts_with('-') ? std::string(host) : "";
}

}  // namespace

ProbeLog read_probe_log(TextReader text, const FitOptions& options, std::optional<double> interval_ms) {
  std::deque<Reply> replies;
  DelayLog read = read_delay_log(text, options, [&](const Reply& reply) {
    replies.push_back(reply);
    require_room(text, std::ssize(replies), max_probes, "probes");
  });
  require_room(text, std::ssize(replies) + read.lost, max_probes, "probes", read.warnings);
  StampedProbes stamped = put_in_order(std::move(replies), read);
  put_oldest_first(stamped, read.counts_down);

  const Pacing pacing = pacing_of(stamped, read.stamped_at);
  std::vector<double> gaps = clock_gaps(stamped, pacing.is_stamped_on_reply);
  ProbeLog log{.probes = std::move(stamped.probes),
               .round_trips = read.round_trips,
               .source = std::move(read.source),
               .host = safe_host(read.host),
               .not_one_path = std::move(read.not_one_path),
               .warnings = std::move(read.warnings)};
  log.lost = std::ranges::count_if(log.probes, &Probe::lost);
  if (!read.skipped.empty()) log.warnings.push_back("rows of the log were not used: " + describe(read.skipped));
  set_times(log, std::move(gaps), summary_interval(read.runs), interval_ms);
  if (log.interval_source == IntervalSource::timestamps) log.pacing = pacing;
  return log;
}

}  // namespace aoi
