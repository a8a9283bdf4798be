#include "solver/exact/averages.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "solver/tolerances.hpp"

namespace aoi {
namespace {

using tolerance::last_digit;

constexpr double most_ages_kept = 3e7;
constexpr double most_optional_work = 1e9;
constexpr double most_needed_work = 6e10;
constexpr std::int64_t no_limit = INT64_MAX;

// Sums over the distribution of the AoI.
struct AgeSums {
  const Penalty& penalty;
  std::optional<int> deadline;
  double aoi = 0, cost = 0, late = 0, peaks = 0, landings = 0;

  void add(std::int64_t age, AgeStream::Rates rates) {
    aoi += rates.on_show * static_cast<double>(age);
    cost += rates.on_show * penalty(age);
    if (deadline && age > *deadline) late += rates.on_show;
    peaks += rates.peaking * static_cast<double>(age);
    landings += rates.peaking;
  }

  // Whether samples that reach this age at this rate, and live about as long again, leave every last digit alone.
  bool outweigh(double rate, std::int64_t age) const {
    const double share = rate * static_cast<double>(age + 1);
    return share * static_cast<double>(age + 1) <= last_digit * aoi &&
           share * std::max(1.0, penalty(age)) <= last_digit * cost && (!deadline || share <= last_digit * late);
  }
};

// A tail that shrinks e-fold in each cycle is down to its last digit after 37 of them.
double ages_to_last_digit(const System& system, const SteadyState& steady) {
  return -std::log(last_digit) * std::max(1 / steady.sample_rate, system.reverse.mean() + system.forward.mean());
}

// The work done, and that still to come if each age up to `last` takes as much as the one just done.
double foreseen(double work, const AgeStream& stream, double last) {
  return work + std::max(0.0, last - static_cast<double>(stream.age())) * static_cast<double>(stream.last_work());
}

// From this age on, the cost is constant or linear in the age, and the policy does not change.
std::int64_t first_plain_age(const System& system, const SteadyState& steady, std::optional<int> deadline) {
  const Penalty& penalty = system.objective.penalty;
  if (system.cap) return *system.cap;
  if (penalty.kind() == Penalty::Kind::power) return no_limit;
  return std::max(
      {deadline.value_or(-1) + 1, penalty.deadline_slots().value_or(-1) + 1, steady.rule ? steady.rule->horizon() : 0});
}

}  // namespace

Metrics averages(const System& system, const SteadyState& steady, std::optional<int> deadline, double& work) {
  const Penalty& penalty = system.objective.penalty;
  const std::int64_t plain = first_plain_age(system, steady, deadline);
  const double last = std::min(static_cast<double>(plain), ages_to_last_digit(system, steady));
  AgeSums sums{penalty, deadline};
  AgeStream stream = steady.ages();
  while (stream.age() < plain && !sums.outweigh(stream.alive(), stream.age())) {
    const std::int64_t age = stream.age();
    sums.add(age, stream.next());
    work += static_cast<double>(stream.last_work());
    if (foreseen(work, stream, last) > most_needed_work) {
      throw LimitError(fmt::format("its AoI distribution would take over {:g} steps, the limit", most_needed_work));
    }
  }
  if (stream.age() == plain) {
    const AgeStream::Rest rest = stream.rest();
    sums.add(plain, rest.rates);
    sums.aoi += system.cap ? 0 : rest.excess.on_show;
    sums.peaks += system.cap ? 0 : rest.excess.peaking;
  }

  if (steady.run.may_stall) {
    sums.add(system.cap ? *system.cap : no_limit, {.on_show = steady.run.stalled});
    if (!system.cap) sums.aoi = INFINITY;
    if (!system.cap && !penalty.deadline_slots()) sums.cost = INFINITY;
  }
  return {
      .average_aoi = sums.aoi,
      .objective = (penalty == Penalty() ? sums.aoi : sums.cost) + system.objective.request_cost * steady.request_rate,
      .peak_aoi = sums.peaks / sums.landings,
      .request_rate = steady.request_rate,
      .violation_probability = deadline ? std::optional(sums.late) : std::nullopt,
      .stops_sending = steady.run.may_stall};
}

std::optional<AoiDistribution> distribution(const System& system, const SteadyState& steady, double& work) {
  const std::int64_t cap = system.cap ? *system.cap : no_limit;
  const double last = std::min(static_cast<double>(cap), ages_to_last_digit(system, steady));
  const Penalty linear;
  AgeSums sums{linear, std::nullopt};
  std::vector<double> shares;
  AgeStream stream = steady.ages();
  while (stream.age() < cap && !sums.outweigh(stream.alive(), stream.age())) {
    const std::int64_t age = stream.age();
    sums.add(age, {.on_show = shares.emplace_back(stream.next().on_show)});
    work += static_cast<double>(stream.last_work());
    if (foreseen(work, stream, last) > most_optional_work || static_cast<double>(age) > most_ages_kept) return {};
  }
  if (stream.age() == cap) shares.push_back(stream.rest().rates.on_show);
  if (system.cap && steady.run.stalled > 0) {
    shares.resize(cap + 1);
    shares[cap] += steady.run.stalled;
  }
  return AoiDistribution{std::move(shares)};
}

}  // namespace aoi
