#include "experiments/advise/rule_search.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "logs/delay_log.hpp"

namespace aoi {
namespace {

constexpr int steps_per_decade = 90;
constexpr double timeout_margin = 1.1;    // over a quantile of the round trips, for the poller's own jitter
constexpr double least_part = 0.02;       // of a round trip: a shorter period or wait changes the AoI by under 1%
constexpr double worth_numbering = 0.01;  // the gain for which retry is preferred to the simpler periodic

// ..., 9.8, 9.9, 10, 11, ... ms, with 10 ms at step 0.
double time_at(int step) {
  const auto decade = static_cast<int>(std::floor(static_cast<double>(step) / steps_per_decade));
  const double digits = 10 + step - steps_per_decade * decade;
  return decade < 0 ? digits / std::pow(10.0, -decade) : digits * std::pow(10.0, decade);
}

// The first step whose time is at least this.
int step_from(double ms) {
  const auto decade = static_cast<int>(std::floor(std::log10(ms))) - 1;
  return steps_per_decade * decade + static_cast<int>(std::ceil(ms / std::pow(10.0, decade) - 1e-9)) - 10;
}

}  // namespace

RuleSearch::RuleSearch(const Path& path) : path_(path) {
  // The first keeps to one request at a time. A shorter one recovers sooner from a loss, but gives up on slow replies.
  for (const double level : {0.99, 0.9, 0.5}) {
    const double round_trip_ms = std::max(path.round_trip_ms(level), path.usual_round_trip_ms());
    const double timeout_ms = time_at(step_from(timeout_margin * round_trip_ms));
    if (timeouts_ms_.empty() || timeout_ms < 0.7 * timeouts_ms_.back()) timeouts_ms_.push_back(timeout_ms);
  }
}

Prediction RuleSearch::predict(const Family& family, int step) const {
  if (!family.timeout_ms) return path_.predict({time_at(step)});
  if (step == family.fastest) return path_.predict({*family.timeout_ms, 0});
  const double least_timeout_ms = time_at(step_from(time_at(step) / PollingRule::most_timeouts_in_wait));
  return path_.predict({std::max(*family.timeout_ms, least_timeout_ms), time_at(step)});
}

// By bisection, going from one step towards another, up or down. None if the first fails.
RuleSearch::Found RuleSearch::last_to_pass(const Family& family, int from, int to,
                                           const std::function<bool(const Prediction&)>& passes) const {
  if (Prediction last = predict(family, to); passes(last)) return last;
  Prediction found = predict(family, from);
  if (!passes(found)) return std::nullopt;
  while (std::abs(to - from) > 1) {
    const int middle = (from + to) / 2;
    Prediction tried = predict(family, middle);
    const bool passed = passes(tried);
    (passed ? from : to) = middle;
    if (passed) found = std::move(tried);
  }
  return found;
}

RuleSearch::Found RuleSearch::best_of_families(const std::function<Found(const Family&)>& find,
                                               double Prediction::* cost) const {
  const int fastest = step_from(least_part * path_.usual_round_trip_ms());
  std::vector<Found> found(timeouts_ms_.size() + 1);
  parallel_for(found.size(), 0, [&](std::size_t i) {
    found[i] = find({i == 0 ? std::nullopt : std::optional(timeouts_ms_[i - 1]), fastest, step_from(max_delay_ms)});
  });
  return std::ranges::min(found, {}, [&](const Found& one) {
    return one ? (*one).*cost * (one->rule.wait_ms ? 1 + worth_numbering : 1) : INFINITY;
  });
}

RuleSearch::Found RuleSearch::freshest(double max_rate_per_s, bool supported_only) const {
  const auto passes = [&](const Prediction& tried) {
    return tried.requests_per_s <= max_rate_per_s * (1 + 1e-9) && (tried.supported || !supported_only);
  };
  const auto find = [&](const Family& family) {
    const bool is_periodic = !family.timeout_ms;
    const int fastest = is_periodic && std::isfinite(max_rate_per_s)
                            ? std::clamp(step_from(1e3 / max_rate_per_s), family.fastest, family.slowest)
                            : family.fastest;
    return last_to_pass(family, family.slowest, fastest, passes);
  };
  return best_of_families(find, &Prediction::average_aoi_ms);
}

RuleSearch::Found RuleSearch::cheapest(double max_aoi_ms) const {
  const auto find = [&](const Family& family) -> Found {
    // The AoI averages at least half the time between requests.
    const int slowest = std::clamp(step_from(2 * max_aoi_ms), family.fastest, family.slowest);
    const Found found = last_to_pass(family, family.fastest, slowest,
                                     [&](const Prediction& tried) { return tried.average_aoi_ms <= max_aoi_ms; });
    return found && found->supported ? found : std::nullopt;
  };
  return best_of_families(find, &Prediction::requests_per_s);
}

}  // namespace aoi
