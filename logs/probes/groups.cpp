#include "logs/probes/groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/words.hpp"
#include "logs/real_time.hpp"

// Compares groups of probes two by two: their delays by Welch's test on the logarithms, and their losses by the G-test.
// A difference counts only if it is both far beyond chance and large enough to matter.
namespace aoi {
namespace {

constexpr double beyond_chance = 5;  // standard errors; many pairs are tested, and delays are far from normal
constexpr double least_loss_difference = 0.2;
constexpr std::size_t most_compared = 200;

double log_of(double ms) { return std::log(ms + 1e-3); }
double log_width(const ProbeGroup& group) { return log_of(group.longest_ms) - log_of(group.shortest_ms); }
double count_of(const ProbeGroup& group) { return static_cast<double>(group.replies); }
double log_mean(const ProbeGroup& group) { return group.log_sum / count_of(group); }

double scatter(const ProbeGroup& group) {
  return group.replies == 0 ? 0 : std::max(0.0, group.log_squares - group.log_sum * log_mean(group));
}

double lost_share(const ProbeGroup& group) {
  return static_cast<double>(group.lost) / static_cast<double>(group.size());
}

struct Tally {
  std::int64_t replies = 0;
  std::int64_t lost = 0;
};

// Of the losses, at their own chance of loss.
double log_likelihood(Tally tally) {
  if (tally.lost == 0 || tally.replies == 0) return 0;
  const auto [replies, lost] = std::pair<double, double>(tally.replies, tally.lost);
  return lost * std::log(lost / (replies + lost)) + replies * std::log(replies / (replies + lost));
}

double g_statistic(Tally a, Tally b) {
  return 2 * (log_likelihood(a) + log_likelihood(b) - log_likelihood({a.replies + b.replies, a.lost + b.lost}));
}

// Compares the probes that follow a loss apart from the others. Otherwise one outage would condemn whichever label it
// fell on.
double g_of_bursts(const ProbeGroup& a, const ProbeGroup& b) {
  const auto after_loss = [](const ProbeGroup& group) {
    return Tally{group.replies_after_loss, group.lost_after_loss};
  };
  const auto others = [](const ProbeGroup& group) {
    return Tally{group.replies - group.replies_after_loss, group.lost - group.lost_after_loss};
  };
  return g_statistic(after_loss(a), after_loss(b)) + g_statistic(others(a), others(b));
}

template <class Differ>
bool any_pair(const std::vector<ProbeGroup>& groups, Differ differ) {
  for (std::size_t i = 0; i < groups.size(); ++i) {
    for (std::size_t j = 0; j < std::min(i, most_compared); ++j) {
      if (differ(groups[i], groups[j])) return true;
    }
  }
  return false;
}

}  // namespace

void ProbeGroup::add(std::optional<double> ms, bool follows_loss) {
  ++(ms ? replies : lost);
  (ms ? replies_after_loss : lost_after_loss) += follows_loss;
  if (!ms) return;
  const double logarithm = log_of(*ms);
  sum_ms += *ms;
  log_sum += logarithm;
  log_squares += logarithm * logarithm;
  shortest_ms = std::min(shortest_ms, *ms);
  longest_ms = std::max(longest_ms, *ms);
}

double delay_split(const std::vector<ProbeGroup>& groups, Contrast contrast) {
  constexpr double least_freedom = 8;
  constexpr double ample_freedom = 30;
  ProbeGroup all;
  double within = 0;
  double freedom = 0;
  for (const ProbeGroup& group : groups) {
    all.replies += group.replies;
    all.log_sum += group.log_sum;
    all.log_squares += group.log_squares;
    within += scatter(group);
    freedom += std::max(0.0, count_of(group) - 1);
  }
  const auto differ = [&](const ProbeGroup& a, const ProbeGroup& b) {
    // A single reply may be a spike that has a rare label by chance, so it must lie beyond all the others.
    const bool stand_apart = groups.size() == 2 && (a.shortest_ms > b.longest_ms || b.shortest_ms > a.longest_ms);
    if (std::min(a.replies, b.replies) < (stand_apart ? 1 : 2)) return false;
    // Small groups may look tight by chance, so they are given at least the variance of all.
    const double own_freedom = count_of(a) + count_of(b) - 2;
    const double variance =
        std::max((scatter(a) + scatter(b)) / own_freedom, own_freedom < ample_freedom ? within / freedom : 0);
    const auto error = [&](const ProbeGroup& group) {
      return std::max(variance, scatter(group) / std::max(1.0, count_of(group) - 1)) / count_of(group);
    };
    return std::abs(log_mean(a) - log_mean(b)) >
           std::max({std::log(contrast.ratio), contrast.spreads * std::sqrt(variance),
                     beyond_chance * std::sqrt(error(a) + error(b))});
  };
  return freedom >= least_freedom && any_pair(groups, differ) ? 1 - within / scatter(all) : 0;
}

bool losses_differ(const std::vector<ProbeGroup>& groups, bool allows_for_bursts) {
  return any_pair(groups, [&](const ProbeGroup& a, const ProbeGroup& b) {
    if (a.size() == 0 || b.size() == 0 || std::abs(lost_share(a) - lost_share(b)) < least_loss_difference) return false;
    // A group with no reply at all is dead, however its rows lie.
    const bool is_by_bursts = allows_for_bursts && a.replies > 0 && b.replies > 0;
    return (is_by_bursts ? g_of_bursts(a, b) : g_statistic({a.replies, a.lost}, {b.replies, b.lost})) >
           beyond_chance * beyond_chance;
  });
}

// Neighbouring ranges of one distribution are at most 3.5 standard deviations apart, which is so for a uniform one.
// Two distributions that near would overlap, unless there are few samples or one is a constant, as a timeout is.
// Ranges also abut. Two small groups may do so by chance, but large ones or three seldom do.
bool are_ranges_of_delay(std::vector<ProbeGroup> groups) {
  constexpr double most_spacings = 6;  // The room around a cut is less in 98% of even samples.
  constexpr double most_spreads = 4;
  constexpr double least_width = 1.05;
  constexpr std::int64_t least_replies = 50;
  std::erase_if(groups, [](const ProbeGroup& group) { return group.replies < 2; });
  std::ranges::sort(groups, {}, &ProbeGroup::shortest_ms);
  std::int64_t replies = 0;
  for (const ProbeGroup& group : groups) {
    if (group.longest_ms < least_width * group.shortest_ms && group.replies > 2) return false;
    replies += group.replies;
  }
  const auto are_distinct = [&](const ProbeGroup& low, const ProbeGroup& high) {
    if (low.longest_ms > high.shortest_ms) return true;
    const double spacing = (log_width(low) + log_width(high)) / (count_of(low) + count_of(high));
    const bool abut = log_of(high.shortest_ms) - log_of(low.longest_ms) < most_spacings * spacing;
    if (abut && (groups.size() > 2 || replies >= least_replies)) return false;
    const double variance = (scatter(low) + scatter(high)) / (count_of(low) + count_of(high) - 2);
    return replies < least_replies || log_mean(high) - log_mean(low) > most_spreads * std::sqrt(variance);
  };
  return groups.size() > 1 && std::ranges::adjacent_find(groups, are_distinct) == groups.end();
}

std::string describe_groups(std::vector<ProbeGroup> groups) {
  constexpr std::size_t most_shown = 8;
  std::ranges::sort(groups, {}, [](const ProbeGroup& group) { return std::tuple(-group.size(), group.name); });
  std::vector<std::string> parts;
  for (const ProbeGroup& group : groups) {
    if (parts.size() == most_shown) return fmt::format("{} and {} more", join(parts), groups.size() - most_shown);
    std::vector<std::string> facts;
    if (group.replies > 0)
      facts.push_back(fmt::format("{} of {} on average", group.replies, time_text(group.sum_ms / count_of(group))));
    if (group.lost > 0) facts.push_back(fmt::format("{} lost", group.lost));
    parts.push_back(fmt::format("{} ({})", in_quotes(group.name), join(facts)));
  }
  return join(parts);
}

}  // namespace aoi
