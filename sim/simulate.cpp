#include "sim/simulate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/parallel.hpp"
#include "base/words.hpp"
#include "sim/packet/engine.hpp"
#include "sim/statistics.hpp"
#include "sim/vector/engine.hpp"

namespace aoi {
namespace {

constexpr std::int64_t least_replications = 64;
constexpr std::int64_t most_replications = 16384;
constexpr double warm_up_cycles = 20;  // and up to as many again, at random
constexpr double trusted_cycles = 2000;
constexpr std::int64_t least_slots_counted = 1'000'000;  // by age, which is dear in the vector engine

// Rough times in nanoseconds. They are constants, not measured, so that a command gives the same digits everywhere.
constexpr double packet_step_time = 45;
constexpr double default_run_time = 1e8;

double lane_slot_time(const LanePolicy& policy, double cycle) {
  const double by_width = cycle < 24 ? 0.6 : cycle < 6000 ? 1.1 : 2.2;
  return by_width + (policy.table.empty() ? 0 : policy.pages.empty() || cycle >= 24 ? 2.5 : 0.6);
}

// One policy on one system, ready to run for any length.
class Simulation {
 public:
  Simulation(const System& system, const Policy& policy, const SimulateOptions& options)
      : system_(system), policy_(policy), options_(options), pace_(measure_pace(system, policy)) {
    pace_.cycle = std::max(pace_.cycle, options.longest_cycle);
    if (options.engine != Engine::packet && !options.replay) lanes_ = fit_to_lanes(system, policy);
    if (options.engine == Engine::vector && !lanes_) {
      throw InputError(
          system.is_geometric() && !options.replay
              ? fmt::format("the vector engine cannot run policy {}; use the packet engine", in_quotes(policy.name()))
              : "the vector engine needs geometric links and no replay; use the packet engine");
    }
    if (pace_.stalls) lanes_.reset();  // only the packet engine can jump to the end
  }

  std::int64_t default_slots() const {
    const double per_slot = std::min(packet_time(), lanes_ ? lane_slot_time(*lanes_, pace_.cycle) : INFINITY);
    const double slots = std::max(pace_.stalls ? 1e6 : default_run_time / per_slot, 10 * trusted_cycles * pace_.cycle);
    const double decade = std::pow(10.0, std::floor(std::log10(slots)));
    return std::llround(decade * (slots < 2 * decade ? 1 : slots < 5 * decade ? 2 : 5));
  }

  std::int64_t least_trusted_slots() const { return std::llround(trusted_cycles * pace_.cycle); }

  // Each stage of a run to a precision has streams of its own.
  Estimate run(std::int64_t slots, std::uint32_t stage) const {
    const bool in_lanes = uses_lanes(slots);
    const std::int64_t lanes = in_lanes ? bundle_lanes : 1;
    const std::int64_t rounds = std::max<std::int64_t>(2, (slots + lanes - 1) / lanes);
    const std::int64_t count = std::min(rounds, replications_for(slots));
    const bool settles = can_settle(slots, in_lanes);
    const std::int64_t warm_up =
        std::max<std::int64_t>(warm_up_for(rounds / count), settles ? std::llround(settling()) : 0);
    const std::optional<int> deadline =
        options_.deadline ? options_.deadline : system_.objective.penalty.deadline_slots();
    const std::size_t stride = std::bit_floor(std::clamp<std::size_t>(slots / least_slots_counted, 1, 1024));
    const Kernel kernel = kernels().front();

    std::vector<Tally> tallies(count);
    AgeHistogram histogram(pace_.cycle);
    std::mutex mutex;
    double finished = 0;
    parallel_for(count, options_.threads, [&](std::size_t index) {
      const auto number = static_cast<std::int64_t>(index);
      const Address address{options_.seed, static_cast<std::uint32_t>(stage * most_replications + number)};
      // Replications start at scattered phases, or a periodic system would give them all the same error.
      const auto scatter =
          static_cast<std::int64_t>(address.word(Stream::warm_up) % std::llround(warm_up_cycles * pace_.cycle));
      const Replication replication{address, warm_up + scatter, rounds / count + (number < rounds % count), deadline};
      AgeHistogram own(pace_.cycle);
      tallies[index] = in_lanes ? run_bundle(system_, *lanes_, replication, stride, kernel, own)
                                : run_packets(system_, policy_, replication, options_.replay.get(), own);
      const std::lock_guard lock(mutex);
      histogram.merge(own);  // whole numbers, so the order does not matter
      if (options_.progress) options_.progress(++finished / static_cast<double>(count));
    });

    Estimate estimate = summarise(system_, tallies, deadline.has_value(), in_lanes ? Engine::vector : Engine::packet);
    if (std::isfinite(estimate.average_aoi)) estimate.distribution = histogram.distribution();
    estimate.distribution_slots = histogram.total();
    estimate.warm_up = warm_up;
    estimate.settling_time = options_.settling_time;
    estimate.settled = static_cast<double>(warm_up) + 1 >= settling();
    if (estimate.stops_sending && !pace_.stalls)
      estimate.warnings.push_back(policy_.name() + " stopped sending for good");
    if (!estimate.settled) {
      estimate.warnings.push_back(
          fmt::format("the run is too short for {} to settle, so it shows the early behaviour and not the long run",
                      policy_.name()));
    }
    estimate.grain = grain_of(system_, estimate, std::max(pace_.cycle, longest_round_trip()), static_cast<int>(lanes));
    if (estimate.slots < least_trusted_slots() && !pace_.stalls) {
      estimate.warnings.push_back(
          fmt::format("{} slots are too short a run to trust the interval of {}; use at least {}", estimate.slots,
                      policy_.name(), least_trusted_slots()));
    }
    return estimate;
  }

 private:
  double packet_time() const { return packet_step_time * pace_.steps_per_slot; }

  // Over the links that have a longest delay.
  double longest_round_trip() const {
    return static_cast<double>(system_.reverse.pmf().size() + system_.forward.pmf().size());
  }

  // More of them let a long run use many cores and show its progress, while warming up stays a small share of it.
  std::int64_t replications_for(std::int64_t slots) const {
    if (pace_.stalls) return least_replications;
    const double each = std::max(1e8, 2e5 * pace_.cycle);
    return std::clamp(static_cast<std::int64_t>(static_cast<double>(slots) / each), least_replications,
                      most_replications);
  }

  double settling() const { return warm_up_cycles * options_.settling_time; }

  double time_to_run(std::int64_t slots, double warm_up, bool in_lanes) const {
    const double warming = warm_up * static_cast<double>(replications_for(slots) * (in_lanes ? bundle_lanes : 1));
    return (static_cast<double>(slots) + warming) * (in_lanes ? lane_slot_time(*lanes_, pace_.cycle) : packet_time());
  }

  bool can_settle(std::int64_t slots, bool in_lanes) const {
    return time_to_run(slots, settling(), in_lanes) <= 4 * time_to_run(slots, 0, in_lanes) + 10 * default_run_time;
  }

  bool uses_lanes(std::int64_t slots) const {
    if (!lanes_ || options_.engine == Engine::vector) return lanes_.has_value();
    const bool may_settle = can_settle(slots, true) || can_settle(slots, false);
    const double warm_up = std::max(1.5 * warm_up_cycles * pace_.cycle, may_settle ? settling() : 0);
    return time_to_run(slots, warm_up, true) < time_to_run(slots, warm_up, false);
  }

  std::int64_t warm_up_for(std::int64_t length) const {
    const Link& reverse = system_.reverse;
    const Link& forward = system_.forward;
    // Nearly fixed delays keep the two links in step for long: their offset is a random walk with small steps.
    const double variance = reverse.variance() + forward.variance();
    const double drift = variance > 1e-12 ? std::pow(std::max(reverse.mean(), forward.mean()), 3) / variance : 0;
    return std::llround(warm_up_cycles * pace_.cycle + 4 * longest_round_trip() +
                        std::min(drift, static_cast<double>(length)));
  }

  const System& system_;
  const Policy& policy_;
  const SimulateOptions& options_;
  Pace pace_;
  std::optional<LanePolicy> lanes_;
};

Estimate run_to_precision(const Simulation& simulation, double precision, std::int64_t most_slots) {
  std::int64_t slots =
      std::min(most_slots, std::max(simulation.default_slots() / 50, simulation.least_trusted_slots()));
  for (std::uint32_t stage = 0;; ++stage) {
    Estimate estimate = simulation.run(slots, stage);
    const double reached = (estimate.ci_high - estimate.ci_low) / 2 / estimate.average_aoi;
    if (!(reached > precision)) return estimate;
    if (slots == most_slots) {
      estimate.warnings.push_back(
          fmt::format("{} slots gave a precision of {:.2g}, short of {:g}", estimate.slots, reached, precision));
      return estimate;
    }
    // The margin makes it likely that the next stage is the last.
    const double growth = std::clamp(1.4 * std::pow(reached / precision, 2), 1.5, 1000.0);
    slots = std::llround(std::min(static_cast<double>(most_slots), growth * static_cast<double>(slots)));
  }
}

}  // namespace

void validate(const SimulateOptions& options) {
  if (options.slots) require_between("the number of slots", static_cast<double>(*options.slots), 1, limits::max_slots);
  if (options.precision) require_between("the precision", *options.precision, limits::min_precision, 1);
  if (options.deadline) require_between("a deadline", *options.deadline, 0, limits::max_age);
  require_between("the settling time", options.settling_time, 0, INFINITY);
  require_between("the longest cycle", options.longest_cycle, 0, 1e9);
  require_between("the number of threads", options.threads, 0, limits::max_threads);
  const auto too_short = [](const RecordedDelay& delay) { return delay.reverse < 1 || delay.forward < 1; };
  if (options.replay && (options.replay->empty() || std::ranges::any_of(*options.replay, too_short))) {
    throw InputError("a replay needs delays, each of at least one slot");
  }
}

Estimate simulate(const System& system, const Policy& policy, const SimulateOptions& options) {
  validate(system);
  validate(options);
  const Simulation simulation(system, policy, options);
  if (options.precision)
    return run_to_precision(simulation, *options.precision, options.slots.value_or(limits::max_slots));
  return simulation.run(options.slots.value_or(simulation.default_slots()), 0);
}

}  // namespace aoi
