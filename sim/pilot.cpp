#include "sim/pilot.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/progress.hpp"
#include "sim/filling.hpp"
#include "sim/packet/network.hpp"

namespace aoi {
namespace {

// A queue that empties now and then forgets its past within a few deliveries. Where one does not, Geweke's test of
// the run itself lengthens the warm-up.
constexpr int warm_up_deliveries = 20;
constexpr int most_pilot_steps = 4'000'000;
constexpr int timed_deliveries = 256;  // gives the cycle to about 6%
// Times that a slow part of the system is given to forget its start, of which exp(-8), or 3e-4, is then left.
constexpr double warm_up_relaxations = 8;
constexpr double pilot_spell = 1000;  // the shortest round length of a burst that any loss allows

// One run, of bounded work.
class PilotRun {
 public:
  PilotRun(const System& system, const Policy& policy, int most_steps, std::uint32_t number = 0)
      : network_(system, policy, {.replication = UINT32_MAX - number}), most_steps_(most_steps) {}

  // Runs until this many updates have landed in all, or as far as it may, and gives the time.
  double run_to(std::int64_t delivered) {
    for (; !is_spent() && deliveries() < delivered; ++steps_) {
      checkpoint_at_turn(steps_, "making a pilot run");
      last_step_ = network_.now();
      network_.step(most_slots);
      reverse_.note(network_.reverse().packets(), network_.now());
      forward_.note(network_.forward().packets(), network_.now());
    }
    return static_cast<double>(network_.now());
  }

  bool is_spent() const { return steps_ == most_steps_ || network_.now() == most_slots; }
  int steps() const { return steps_; }
  std::int64_t deliveries() const { return network_.forward().counts().delivered; }
  double last_delivery() const { return static_cast<double>(network_.last_delivery()); }
  std::optional<double> stalled_at() const {
    return network_.stalled() ? std::optional(static_cast<double>(last_step_)) : std::nullopt;
  }
  const Filling& reverse() const { return reverse_; }
  const Filling& forward() const { return forward_; }

 private:
  static constexpr Time most_slots = 10'000'000'000;

  Network network_;
  int most_steps_;
  int steps_ = 0;
  Time last_step_ = 0;
  Filling reverse_;
  Filling forward_;
};

std::optional<double> stall_under_heavy_loss(const System& system, const Policy& policy) {
  if (!system.loses() || policy.memory().timer.runs()) return std::nullopt;
  constexpr int most_steps = 20'000;
  PilotRun run(with_heavy_loss(system), policy, most_steps);
  run.run_to(timed_deliveries);
  return run.stalled_at();
}

// A pilot that fell into one long burst would say nothing of the pace; allow_for_loss() reckons with their length.
System with_short_bursts(System system) {
  for (Loss* loss : {&system.reverse_loss, &system.forward_loss}) {
    if (loss->spell() > pilot_spell) *loss = Loss::bursts(loss->share(), pilot_spell);
  }
  return system;
}

// Whether a gap of this many slots, once in each period, rules the variance of the AoI or of its penalty. For the power
// k it adds about gap^(k+1) to the sum, and the square of that to the variance.
bool gaps_rule(const System& system, double gap, double period, double cycle) {
  const Penalty& penalty = system.objective.penalty;
  const double power = penalty.deadline_slots() ? 1 : std::max(1.0, penalty.parameter());
  return std::pow(gap / cycle, 2 * power + 2) > period / cycle;
}

void allow_for_loss(const System& system, const Loss& loss, const Timer& timer, Pace& pace) {
  if (!loss.loses()) return;
  const auto allow_for_gaps = [&](double gap, double period) {
    if (!gaps_rule(system, gap, period, pace.cycle)) return;
    pace.time_scale = std::max(pace.time_scale, period);
    pace.warm_up = std::max(pace.warm_up, warm_up_relaxations * gap);
  };
  if (timer.times_out()) allow_for_gaps(timer.period, pace.cycle / loss.share());
  if (!loss.comes_in_bursts()) return;
  const double spell = *loss.spell();
  const double period = spell / loss.share();
  allow_for_gaps(spell, period);
  pace.warm_up = std::max(pace.warm_up, warm_up_relaxations * spell);  // a link starts good
  constexpr double steps_per_burst = 0.5;  // its two draws, which are made even while the engine jumps
  pace.steps_per_slot += steps_per_burst / period;
}

// A line of n packets that is fed as fast as it is served wanders over its length in about n^2 services, and the
// steadier the delays, the more slowly. Other lines soon show that they have settled. Gives the time.
double run_until_lines_settle(const System& system, int places, PilotRun& run) {
  constexpr double many = 256;
  double spread = 1;
  for (const Link* link : {&system.reverse, &system.forward}) {
    if (link->variance() > 0) spread = std::min(spread, link->variance() / std::pow(link->mean(), 2));
  }
  const double most = std::max(many, 4.0 * places * places / spread);
  for (double services = many / spread;; services *= 2) {
    const double now = run.run_to(std::llround(std::min({services, most, 1e18})));
    const double relaxation = std::max(run.reverse().relaxation(), run.forward().relaxation());
    if (run.is_spent() || services >= most || now > many * relaxation) return now;
  }
}

void allow_for_filling(const System& system, const Policy& policy, Pace& pace) {
  const int places = std::max(system.reverse_queue.places(), system.forward_queue.places());
  if (places <= 1) return;

  constexpr int runs = 4;                  // a line fills just once in each, and may do so early by luck
  constexpr double relaxations_seen = 32;  // in a run that shows a line's whole range, though it never filled
  struct Line {
    const Queue& queue;
    const Link& link;
    int longest = 0;
    double relaxation = 0;

    void add(const Filling& filling) {
      longest = std::max(longest, filling.longest());
      relaxation += filling.relaxation() / runs;
    }
  };
  Line reverse{system.reverse_queue, system.reverse};
  Line forward{system.forward_queue, system.forward};
  double cut_short_at = INFINITY;
  for (int number = 0; number < runs; ++number) {
    PilotRun run(system, policy, most_pilot_steps, number);
    const double end = run_until_lines_settle(system, places, run);
    if (run.is_spent()) cut_short_at = std::min(cut_short_at, end);
    reverse.add(run.reverse());
    forward.add(run.forward());
  }
  for (const Line& line : {reverse, forward}) {
    if (line.queue.places() <= 1) continue;
    const double backlog = line.longest * line.link.mean();
    pace.backlog += backlog;
    // Ages settle only when the packets that met a short line have left, and then those that they held up.
    pace.warm_up += warm_up_relaxations * line.relaxation + 2 * backlog;
    if (line.longest <= line.queue.places() && relaxations_seen * line.relaxation > cut_short_at)
      pace.has_growing_line = true;
  }
}

}  // namespace

System with_heavy_loss(System system) {
  // A move that is certain must stay so: a burst of one slot, or a good spell of one.
  const auto heavy = [](const Loss& loss) {
    if (!loss.comes_in_bursts()) return Loss::independent(limits::max_loss);
    if (loss.to_bad() == 1) return loss;
    return loss.to_good() == 1 ? Loss::bursts(1.0 / 3, 1) : Loss::bursts(0.998, pilot_spell);  // to_bad is about 1/2
  };
  for (Loss* loss : {&system.reverse_loss, &system.forward_loss}) {
    if (loss->loses()) *loss = heavy(*loss);
  }
  return system;
}

Pace measure_pace(const System& system, const Policy& policy, std::optional<int> deadline) {
  const double round_trip = system.reverse.mean() + system.forward.mean();
  Pace pace{.scatter = warm_up_deliveries * round_trip, .cycle = round_trip, .time_scale = round_trip};
  const auto stalling = [&](double time) {
    // The long run begins once the AoI has climbed to the cap, or past the deadlines. Other runs may stall later.
    const int last_change =
        system.cap.value_or(std::max(deadline.value_or(0), system.objective.penalty.deadline_slots().value_or(0)));
    pace.stalls = true;
    pace.warm_up = warm_up_deliveries * (time + round_trip) + last_change;
    return pace;
  };
  if (const auto time = stall_under_heavy_loss(system, policy)) return stalling(*time);

  PilotRun run(with_short_bursts(system), policy, most_pilot_steps);
  const double warm = run.run_to(warm_up_deliveries);
  const double end = run.run_to(warm_up_deliveries + timed_deliveries);
  if (const auto time = run.stalled_at()) return stalling(*time);

  pace.steps_per_slot = run.steps() / end;
  pace.starves = run.is_spent() && run.last_delivery() < end / warm_up_deliveries;
  if (pace.starves) {
    pace.warm_up = std::min(end, warm_up_deliveries * (run.last_delivery() + round_trip));
  } else {
    const auto timed = static_cast<double>(run.deliveries() - warm_up_deliveries);
    const double between = timed > 0 ? (end - warm) / timed : end / std::max(1.0, timed + warm_up_deliveries);
    pace.time_scale = pace.cycle = std::max(round_trip, between);
    // Where updates hardly ever land, no replication can afford to wait for more of them than the pilot did.
    pace.scatter = std::min(warm_up_deliveries * pace.cycle, run.is_spent() ? end : INFINITY);
    pace.warm_up = std::max(warm, pace.scatter);
    allow_for_loss(system, system.reverse_loss, policy.memory().timer, pace);
    allow_for_loss(system, system.forward_loss, policy.memory().timer, pace);
  }
  allow_for_filling(with_short_bursts(system), policy, pace);
  return pace;
}

}  // namespace aoi
