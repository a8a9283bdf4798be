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
    const RunResult first = run_once(slots);
    if (!first.drift.is_clear) return first.estimate;
    warm_up_ = longer * (warm_up_ + replication_length(first.estimate));
    RunResult again = run_once(slots);
    const bool has_stalled = replicator_.pace().stalls && again.estimate.stops_sending;
    again.estimate.settled = !again.drift.is_clear && (has_stalled || !first.drift.goes_on_in(again.estimate));
    return again.estimate;
  }

  RunResult run_once(std::int64_t slots) {
    RunLayout layout = replicator_.lay_out(slots, warm_up_);
    layout.stage = stages_++;
    RunResult result = replicator_.run(layout);
    starved_ = result.starved;
    return result;
  }

  // Delays too rare for the warm-up to meet can change a system for good: a long timeout adds a packet, or a line that
  // is fed as fast as it is served never shortens. So a short run with a rough start must come to the same AoI.
  bool depends_on_rare_delays(const Estimate& estimate) {
    const Memory& memory = policy_.memory();
    const int timer = memory.timer.times_out() ? memory.timer.start + memory.timer.period : 0;
    const RoughStart rough{.noticed = std::max(timer, memory.newest_age)};
    // The paper's geometric links keep nothing for good, so there it takes an uncommon age that the policy acts on.
    const bool is_common = rough.noticed <= estimate.distribution.quantile(0.9).value_or(INT64_MAX);
    if (replicator_.replays() || (is_common && system_.is_geometric() && system_.has_papers_links())) return false;
    return differs_after(rough, estimate, 1, 0.1) && differs_after(rough, estimate, 4, 1e-4);  // quickly, then surely
  }

  bool differs_after(const RoughStart& rough, const Estimate& estimate, int effort, double false_alarm) {
    constexpr double worth_telling = 0.01;
    const Pace& pace = replicator_.pace();
    const int replications = 16 * effort;
    RunLayout layout{.slots = std::llround(256 * effort * pace.cycle) * replications,
                     .replications = replications,
                     .warm_up = estimate.warm_up,
                     .stage = stages_++,
                     .shows_progress = false};
    // A short run misses the gaps after rare losses, and is then held against another as short.
    const Estimate plain = pace.time_scale > pace.cycle ? replicator_.run(layout).estimate : estimate;
    const auto longest =
        static_cast<double>(rough.longest_delay(system_.reverse) + rough.longest_delay(system_.forward));
    layout.rough_start = rough;
    layout.warm_up += std::llround(effort * effort * RoughStart::packets * (pace.cycle + longest / 2));
    const Estimate after = replicator_.run(layout).estimate;
    const double noise = critical_t(replications, false_alarm) * std::hypot(after.std_error, plain.std_error);
    return !(std::abs(after.average_aoi - plain.average_aoi) <= noise + worth_telling * plain.average_aoi);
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
          "the run is too short for {} to settle: its AoI still drifts, so this may not be the long run", name));
    } else if (replicator_.pace().has_growing_line) {
      estimate.settled = false;
      estimate.warnings.push_back(
          fmt::format("the run may be too short for {} to settle: the line in a queue changes very slowly", name));
    } else if (!estimate.stops_sending && depends_on_rare_delays(estimate)) {
      estimate.settled = false;
      estimate.warnings.push_back(
          fmt::format("the run is too short for {} to settle: rare delays change it {}, and the run met too few", name,
                      system_.loses() ? "for a long time" : "for good"));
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
