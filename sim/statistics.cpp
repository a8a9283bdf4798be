#include "sim/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "sim/vector/randomness.hpp"

namespace aoi {
namespace {

struct Average {
  double mean = 0;
  double std_error = 0;
};

template <class Sum>
double total(const std::vector<Tally>& tallies, Sum sum_of) {
  double sum = 0;
  for (const Tally& tally : tallies) sum += static_cast<double>(std::invoke(sum_of, tally));
  return sum;
}

template <class Sum>
Average per_slot(const std::vector<Tally>& tallies, Sum sum_of) {
  const double slots = total(tallies, &Tally::slots);
  const double mean = total(tallies, sum_of) / slots;
  const double squares = total(tallies, [&](const Tally& tally) {
    return std::pow(static_cast<double>(std::invoke(sum_of, tally)) - mean * static_cast<double>(tally.slots), 2);
  });
  const auto count = static_cast<double>(tallies.size());
  return {mean, std::sqrt(squares * count / (count - 1)) / slots};
}

PacketCounts total_counts(const std::vector<Tally>& tallies, PacketCounts Tally::*link) {
  PacketCounts sum;
  for (const Tally& tally : tallies) {
    const PacketCounts& counts = tally.*link;
    sum = {sum.sent + counts.sent, sum.replaced + counts.replaced, sum.delivered + counts.delivered,
           sum.in_flight + counts.in_flight, sum.lost + counts.lost};
  }
  return sum;
}

}  // namespace

double critical_t(int replications, double chance) {
  return quantile(complement(boost::math::students_t(replications - 1), chance / 2));
}

Estimate summarise(const System& system, const std::vector<Tally>& tallies, bool has_deadline, Engine engine) {
  const Objective& goal = system.objective;
  const Average aoi = per_slot(tallies, &Tally::aoi);
  const Average rate = per_slot(tallies, &Tally::requests_made);
  const Average objective = per_slot(tallies, [&](const Tally& tally) {
    return (goal.penalty == Penalty() ? tally.aoi : tally.penalty) +
           goal.request_cost * static_cast<double>(tally.requests_made);
  });

  Estimate estimate;
  estimate.average_aoi = aoi.mean;
  estimate.std_error = aoi.std_error;
  estimate.objective = objective.mean;
  estimate.objective_std_error = objective.std_error;
  estimate.request_rate = rate.mean;
  estimate.request_rate_std_error = rate.std_error;
  estimate.peak_aoi = total(tallies, &Tally::peaks) / total(tallies, &Tally::peak_count);
  if (has_deadline) estimate.violation_probability = per_slot(tallies, &Tally::late).mean;
  estimate.slots = static_cast<std::int64_t>(total(tallies, &Tally::slots));
  estimate.replications = static_cast<int>(tallies.size());
  estimate.engine = engine;
  if (std::ranges::all_of(tallies, &Tally::counts_packets)) {
    estimate.requests = total_counts(tallies, &Tally::requests);
    estimate.updates = total_counts(tallies, &Tally::updates);
  }

  estimate.stops_sending = std::ranges::any_of(tallies, &Tally::stalled);
  if ((estimate.stops_sending || std::ranges::any_of(tallies, &Tally::starved)) && !system.cap) {
    estimate.average_aoi = INFINITY;
    if (!goal.penalty.deadline_slots()) estimate.objective = INFINITY;
  }
  const double half_width = critical_t(estimate.replications, 0.05) * estimate.std_error;
  estimate.ci_low = estimate.average_aoi - half_width;
  estimate.ci_high = estimate.average_aoi + half_width;
  return estimate;
}

Drift drift_of(const std::vector<Tally>& tallies, Engine engine) {
  constexpr double false_alarm = 1e-3;  // costs a second run; a warning takes another sign too
  constexpr double rounding = 1e-12;
  const auto over_leg = [&](auto sum_of) {
    return per_slot(tallies, [&](const Tally& tally) {
      const std::int64_t length = tally.slots / lanes_of(engine);
      const std::int64_t leg = std::max<std::int64_t>(1, Replication{.length = length}.legs().front());
      return std::invoke(sum_of, tally) * static_cast<double>(length) / static_cast<double>(leg);
    });
  };
  const Average closing = over_leg(&Tally::closing_aoi);
  const Average change = over_leg([](const Tally& tally) { return tally.closing_aoi - tally.opening_aoi; });
  const double noise = critical_t(static_cast<int>(tallies.size()), false_alarm) * change.std_error;
  return {closing.mean - change.mean, closing.mean, closing.std_error,
          std::abs(change.mean) > noise + rounding * closing.mean};
}

// A decay that adds a third to what it showed in one run has under 1% left after four more.
bool Drift::goes_on_in(const Estimate& later) const {
  const double noise = critical_t(later.replications, 0.05) * std::hypot(closing_std_error, later.std_error);
  return std::abs(later.average_aoi - closing) > std::abs(closing - opening) / 3 + noise;
}

std::int64_t lanes_of(Engine engine) { return engine == Engine::vector ? bundle_lanes : 1; }

double replication_length(const Estimate& estimate) {
  return static_cast<double>(estimate.slots) / static_cast<double>(lanes_of(estimate.engine) * estimate.replications);
}

}  // namespace aoi
