#include "solver/exact/averages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/progress.hpp"
#include "solver/tolerances.hpp"

namespace aoi {
namespace {

using tolerance::last_digit;

constexpr double most_ages_kept = 3e7;
constexpr double most_optional_work = 1e9;
constexpr double most_needed_work = 6e10;
// Where packets can be dropped or lost, a sample on show goes round and round the chain, and rounding errors grow with
// the laps. By 1e16 slots they are as large as the result.
constexpr double longest_cycle = 1e12;
constexpr double longest_plain_cycle = 1e250;  // elsewhere only underflow sets a limit
constexpr std::int64_t no_limit = INT64_MAX;

// A tail that shrinks e-fold in each cycle is down to its last digit after 37 of them.
double ages_to_last_digit(const System& system, const SteadyState& steady) {
  return -std::log(last_digit) * std::max(steady.cycle, system.reverse.mean() + system.forward.mean());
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
  const double longest = system.has_papers_links() ? longest_plain_cycle : longest_cycle;
  if (!steady.run.may_stall && steady.cycle > longest) {
    throw LimitError(
        fmt::format("its updates land less than once in {:g} slots, too seldom for exact values", longest));
  }
  const Penalty& penalty = system.objective.penalty;
  const std::int64_t plain = first_plain_age(system, steady, deadline);
  const double last = std::min(static_cast<double>(plain), ages_to_last_digit(system, steady));
  AgeSums sums{penalty, deadline};
  AgeStream stream = steady.ages();
  while (stream.age() < plain && !sums.outweigh(stream.alive(), stream.age())) {
    checkpoint("summing over the ages");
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

  if (steady.run.may_stall) sums.add_stall(system.cap, steady.run.stalled);
  Metrics metrics = sums.metrics(steady.request_rate, system.objective.request_cost);
  metrics.stops_sending = steady.run.may_stall && !steady.sends_in_vain;
  return metrics;
}

std::optional<AoiDistribution> distribution(const System& system, const SteadyState& steady, double& work) {
  const std::int64_t cap = system.cap ? *system.cap : no_limit;
  // Bounded delays end the tail several times sooner. If they do not, the work done still sets a limit.
  const double last =
      std::min(static_cast<double>(cap), ages_to_last_digit(system, steady) / (system.is_geometric() ? 1 : 5));
  AgeSums sums;
  std::vector<double> shares;
  AgeStream stream = steady.ages();
  while (stream.age() < cap && !sums.outweigh(stream.alive(), stream.age())) {
    checkpoint("finding the AoI distribution");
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
