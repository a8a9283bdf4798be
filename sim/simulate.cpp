#include "sim/simulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "sim/replicator.hpp"
#include "sim/statistics.hpp"

namespace aoi {
namespace {

constexpr double trusted_cycles = 2000;  // about 30 in each replication, so that their means are close to normal

// Decides how long to warm up and to run, from nothing but what its own runs show.
class Simulation {
 public:
  Simulation(const System& system, const Policy& policy, const SimulateOptions& options)
      : system_(system), policy_(policy), replicator_(system, policy, options), warm_up_(replicator_.pace().warm_up) {}

  Estimate of_length(std::optional<std::int64_t> slots) { return with_warnings(run(slots.value_or(default_slots()))); }

  Estimate to_precision(double precision, std::int64_t most_slots) {
    for (std::int64_t slots = std::min(most_slots, std::max(default_slots() / 50, trusted_slots()));;) {
      Estimate estimate = run(slots);
      const double reached = (estimate.ci_high - estimate.ci_low) / 2 / estimate.average_aoi;
      if (reached > precision && slots == most_slots) {
        estimate.warnings.push_back(
            fmt::format("{} slots gave a precision of {:.2g}, short of {:g}", estimate.slots, reached, precision));
      }
      if (!(reached > precision) || slots == most_slots) return with_warnings(estimate);
      // The margin makes it likely that the next run is the last.
      const double growth = std::clamp(1.4 * std::pow(reached / precision, 2), 1.5, 1000.0);
      slots = std::llround(std::min(static_cast<double>(most_slots), growth * static_cast<double>(slots)));
    }
  }

 private:
  std::int64_t trusted_slots() const {
    return std::llround(std::min<double>(trusted_cycles * replicator_.pace().time_scale, limits::max_slots));
  }

  // 1, 2 or 5 times a power of ten. A system too slow for some ten seconds of work gets a warning instead of more.
  std::int64_t default_slots() const {
    const double quick = replicator_.quick_slots();
    const double slots = std::clamp(10.0 * static_cast<double>(trusted_slots()), quick,
                                    replicator_.pace().stalls ? INFINITY : 100 * quick);
    const double decade = std::pow(10.0, std::floor(std::log10(slots)));
    return std::llround(decade * (slots < 2 * decade ? 1 : slots < 5 * decade ? 2 : 5));
  }

  // A run that drifts is done once more, after a warm-up several times as long as all of it.
  Estimate run(std::int64_t slots) {
    constexpr double longer = 4;
    for (bool is_last = false;; is_last = true) {
      RunLayout layout = replicator_.lay_out(slots, warm_up_);
      layout.stage = stages_++;
      auto [estimate, drifts, starved] = replicator_.run(layout);
      starved_ = starved;
      estimate.settled = !drifts;
      if (!drifts || is_last) return estimate;
      warm_up_ = longer * (warm_up_ + replication_length(estimate));
    }
  }

  // A policy can change for good after a delay too rare for any run to meet, as a long timeout does. So a short run
  // starts with the longest delay that the policy can notice, and must come to the same AoI.
  bool depends_on_a_long_delay(const Estimate& estimate) {
    constexpr std::int64_t replications = 16;
    constexpr double cycles = 256;
    constexpr double false_alarm = 1e-4;
    constexpr double worth_telling = 0.01;
    const Memory& memory = policy_.memory();
    const bool times_out = memory.timer.restarts_on_delivery || memory.timer.restarts_on_answer;
    const int timer = times_out ? memory.timer.start + memory.timer.period : 0;
    const std::int64_t noticed = std::max(timer, memory.newest_age);
    if (noticed <= estimate.distribution.quantile(0.999).value_or(INT64_MAX)) return false;  // the run met it often

    const std::int64_t delay = system_.forward.is_geometric() && system_.forward.rate() < 1
                                   ? noticed + 1
                                   : std::max<std::int64_t>(1, std::ssize(system_.forward.pmf()));
    const double length = std::clamp(static_cast<double>(estimate.slots) / estimate.replications, 1.0,
                                     cycles * replicator_.pace().time_scale);
    const Estimate after = replicator_
                               .run({std::llround(length) * replications, replications, estimate.warm_up + delay,
                                     Engine::packet, stages_++, delay})
                               .estimate;
    const double noise = critical_t(replications, false_alarm) * std::hypot(after.std_error, estimate.std_error);
    return !(std::abs(after.average_aoi - estimate.average_aoi) <= noise + worth_telling * estimate.average_aoi);
  }

  Estimate with_warnings(Estimate estimate) {
    const std::string& name = policy_.name();
    if (starved_) {
      estimate.warnings.push_back(fmt::format("no update landed under {}, so its AoI is taken to be {}", name,
                                              system_.cap ? "the cap" : "unbounded"));
      return estimate;
    }
    const bool stalls = replicator_.pace().stalls;
    if (estimate.stops_sending && !stalls) estimate.warnings.push_back(name + " stopped sending for good");
    if (estimate.stops_sending && stalls && system_.loses()) {
      estimate.warnings.push_back(name + " stops sending for good; the run made losses frequent, to get there at once");
    }
    if (!estimate.settled) {
      estimate.warnings.push_back(fmt::format(
          "the run is too short for {} to settle: its AoI still drifts, so this is not the long run", name));
    } else if (replicator_.pace().has_growing_line) {
      estimate.settled = false;
      estimate.warnings.push_back(
          fmt::format("the run may be too short for {} to settle: the line in a queue changes very slowly", name));
    } else if (!estimate.stops_sending && depends_on_a_long_delay(estimate)) {
      estimate.settled = false;
      estimate.warnings.push_back(
          fmt::format("the run is too short for {} to settle: one long delay changes it {}, and the run met too few",
                      name, system_.loses() ? "for a long time" : "for good"));
    }
    if (estimate.slots < trusted_slots() && !stalls) {
      estimate.warnings.push_back(
          fmt::format("{} slots are too short a run to trust the interval of {}; use at least {}", estimate.slots, name,
                      trusted_slots()));
    }
    return estimate;
  }

  const System& system_;
  const Policy& policy_;
  Replicator replicator_;
  double warm_up_;
  std::uint32_t stages_ = 0;
  bool starved_ = false;  // of the last run
};

}  // namespace

void validate(const SimulateOptions& options) {
  if (options.slots) require_between("the number of slots", static_cast<double>(*options.slots), 1, limits::max_slots);
  if (options.precision) require_between("the precision", *options.precision, limits::min_precision, 1);
  if (options.deadline) require_between("a deadline", *options.deadline, 0, limits::max_age);
  require_between("the number of threads", options.threads, 0, limits::max_threads);
  const auto too_short = [](const RecordedDelay& delay) { return delay.reverse < 1 || delay.forward < 1; };
  if (options.replay && (options.replay->empty() || std::ranges::any_of(*options.replay, too_short))) {
    throw InputError("a replay needs delays, each of at least one slot");
  }
}

Estimate simulate(const System& system, const Policy& policy, const SimulateOptions& options) {
  validate(system);
  validate(options);
  Simulation simulation(system, policy, options);
  if (!options.precision) return simulation.of_length(options.slots);
  return simulation.to_precision(*options.precision, options.slots.value_or(limits::max_slots));
}

}  // namespace aoi
