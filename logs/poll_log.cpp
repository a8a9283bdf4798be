#include "logs/poll_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "base/words.hpp"
#include "logs/delay_log.hpp"
#include "logs/pacing.hpp"

// Puts the polls of each source on one clock. Where a log stamps the replies, the round trip is taken off. A lost poll
// that has only a number, or a gap in the numbers, gets a time between those of its neighbours.
namespace aoi {
namespace {

constexpr std::int64_t max_polls = 20'000'000;

struct NumberedPoll {
  std::int64_t number;
  LoggedPoll poll;
};

struct PollRun {
  std::string host;
  std::vector<NumberedPoll> polls;
};

// Turns the log's stamps into times of sending.
void stamp_at_sending(std::vector<PollRun>& runs, StampedAt stamped_at) {
  if (stamped_at == StampedAt::sending) return;
  std::vector<LoggedPoll*> polls;
  for (PollRun& run : runs) {
    for (auto& [number, poll] : run.polls) {
      if (!std::isnan(poll.sent_ms)) polls.push_back(&poll);
    }
  }
  std::ranges::sort(polls, {}, &LoggedPoll::sent_ms);
  std::vector<StampedTrip> trips;
  trips.reserve(polls.size());
  for (const LoggedPoll* poll : polls) trips.push_back({poll->sent_ms, poll->round_trip_ms});
  const Pacing pacing = find_pacing(trips, stamped_at);
  for (std::size_t i = 0; pacing.is_stamped_on_reply && i < polls.size(); ++i) {
    if (!std::isnan(polls[i]->round_trip_ms)) {
      polls[i]->sent_ms -= polls[i]->round_trip_ms;
    } else if (pacing.awaits_replies && i > 0) {
      polls[i]->sent_ms = trips[i - 1].stamp_ms;
    }
  }
}

// Adds the lost polls that only the numbers or a summary show.
void add_unlisted_losses(PollRun& run, const ProbeRun& counted) {
  for (NumberedPoll& listed : run.polls) listed.number = counted.place_of(listed.number);
  // A poll that was reported as overdue and then answered is not lost.
  std::ranges::sort(run.polls, {}, [](const NumberedPoll& each) {
    return std::pair(each.number, std::isnan(each.poll.round_trip_ms));
  });
  run.polls.erase(std::ranges::unique(run.polls, {}, &NumberedPoll::number).begin(), run.polls.end());
  std::int64_t unlisted = counted.lost - std::ranges::count_if(run.polls, [](const NumberedPoll& listed) {
                            return std::isnan(listed.poll.round_trip_ms);
                          });
  std::vector<NumberedPoll> all;
  std::int64_t next = 0;
  const auto fill_up_to = [&](std::int64_t end) {
    for (; next < end && unlisted > 0; --unlisted) all.push_back({next++, {NAN, NAN, NAN}});
  };
  for (const NumberedPoll& listed : run.polls) {
    fill_up_to(listed.number);
    all.push_back(listed);
    next = listed.number + 1;
  }
  fill_up_to(counted.probes);
  run.polls = std::move(all);
}

// Gives each poll without a time one on the line through the nearest two that have one.
void interpolate_times(std::vector<NumberedPoll>& polls) {
  std::vector<std::size_t> timed;
  for (std::size_t i = 0; i < polls.size(); ++i) {
    if (!std::isnan(polls[i].poll.sent_ms)) timed.push_back(i);
  }
  for (std::size_t i = 0, later = 1; timed.size() > 1 && i < polls.size(); ++i) {
    if (i > timed[later] && later + 1 < timed.size()) ++later;
    if (!std::isnan(polls[i].poll.sent_ms)) continue;
    const std::size_t from = timed[later - 1];
    const double share =
        (static_cast<double>(i) - static_cast<double>(from)) / static_cast<double>(timed[later] - from);
    polls[i].poll.sent_ms = std::lerp(polls[from].poll.sent_ms, polls[timed[later]].poll.sent_ms, share);
  }
}

// A spreadsheet would take "-1" or "=a" for a formula, so writers put an apostrophe before it.
std::string without_formula_guard(const std::string& name) {
  return name.size() > 1 && name[0] == '\'' && is_listed(name.substr(1, 1), "= + - @") ? name.substr(1) : name;
}

void start_at_zero(std::vector<PolledSource>& sources) {
  double first_ms = INFINITY;
  for (PolledSource& source : sources) {
    std::ranges::sort(source.polls, {}, &LoggedPoll::sent_ms);
    first_ms = std::min(first_ms, source.polls.front().sent_ms);
  }
  for (PolledSource& source : sources) {
    for (LoggedPoll& poll : source.polls) poll.sent_ms -= first_ms;
  }
}

}  // namespace

PollLog read_poll_log(TextReader text, const FitOptions& options) {
  std::vector<PollRun> runs;
  std::int64_t listed = 0;
  DelayLog read = read_hosts_apart(text, options, [&](const ListedProbe& probe) {
    require_room(text, ++listed, max_polls, "polls");
    runs.resize(std::max(runs.size(), probe.run + 1));
    PollRun& run = runs[probe.run];
    if (run.host.empty()) run.host = probe.host;
    run.polls.push_back(
        {probe.number, {probe.stamp_ms.value_or(NAN), probe.round_trip_ms.value_or(NAN), probe.age_ms.value_or(NAN)}});
  });
  require_room(text, listed + read.lost, max_polls, "polls", read.warnings);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (const std::optional<std::size_t> whole = read.runs[i].joined_to)
      std::ranges::copy(std::exchange(runs[i].polls, {}), std::back_inserter(runs[*whole].polls));
  }
  stamp_at_sending(runs, read.stamped_at);

  PollLog log{{}, std::move(read.source), std::move(read.warnings)};
  std::map<std::string, std::size_t> places;
  std::size_t untimed = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    add_unlisted_losses(runs[i], read.runs[i]);
    interpolate_times(runs[i].polls);
    untimed += std::erase_if(runs[i].polls, [](const NumberedPoll& each) { return std::isnan(each.poll.sent_ms); });
    if (runs[i].polls.empty()) continue;
    const auto [place, is_new] = places.try_emplace(runs[i].host, log.sources.size());
    if (is_new) log.sources.push_back({without_formula_guard(runs[i].host), {}});
    for (const auto& [number, poll] : runs[i].polls) log.sources[place->second].polls.push_back(poll);
  }
  if (log.sources.empty()) {
    text.fail(
        "the log does not show when each poll was sent; give --time-column, or --sent and --received, or record it "
        "with timestamps, as by fping -D");
  }
  start_at_zero(log.sources);
  if (log.sources.size() == 1 && log.sources[0].name.empty() && !options.fields.host_column) {
    log.warnings.emplace_back(
        "no column is known to name the sources, so all polls are taken for those of one; say which does with "
        "--host-column");
  }
  if (untimed > 0)
    log.warnings.push_back(
        fmt::format("{} had no time, and are left out", counted(static_cast<std::int64_t>(untimed), "poll")));
  if (!read.skipped.empty()) log.warnings.push_back("rows of the log were not used: " + describe(read.skipped));
  return log;
}

}  // namespace aoi
