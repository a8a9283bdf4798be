#include "solver/exact/evaluation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"
#include "policies/table_policy.hpp"
#include "solver/exact/chain_charges.hpp"
#include "solver/exact/cycle_walk.hpp"
#include "solver/exact/moments.hpp"
#include "solver/markov/long_run.hpp"

namespace aoi {
namespace {

// Limits on streaming the distribution, in ages and in multiplications.
constexpr double most_ages_kept = 3e7;
constexpr double most_optional_work = 1e9;
constexpr double most_needed_work = 3e10;
constexpr double work_per_state = 150;

// Sums over the distribution, for what is not linear in the age.
class AgeSums {
 public:
  AgeSums(const Penalty& penalty, std::optional<int> deadline, bool keeps_shares)
      : penalty_(penalty), deadline_(deadline), keeps_shares_(keeps_shares) {}

  void add(std::int64_t age, AgeStream::Rates rates) {
    share += rates.on_show;
    landing_rate += rates.peaking;
    aoi += rates.on_show * static_cast<double>(age);
    peaks += rates.peaking * static_cast<double>(age);
    cost += rates.on_show * penalty_(age);
    if (deadline_ && age > *deadline_) late += rates.on_show;
    if (!keeps_shares_) return;
    shares.resize(age + 1);
    shares[age] += rates.on_show;
  }

  // Whether a share `left` at about this age could still move the last digit of any sum.
  bool outweigh(double left, std::int64_t age) const {
    constexpr double last_digit = 1e-16;
    constexpr double underflow = 1e-270;
    const double cost_there = std::max(1.0, penalty_(age));
    return left < underflow || (left * static_cast<double>(age) <= last_digit * aoi &&
                                left * cost_there <= last_digit * cost && (!deadline_ || left <= last_digit * late));
  }

  double share = 0, landing_rate = 0, aoi = 0, peaks = 0, cost = 0, late = 0;
  std::vector<double> shares;

 private:
  Penalty penalty_;
  std::optional<int> deadline_;
  bool keeps_shares_;
};

void add_settling(const System& system, const Chain& chain, const LongRun& run, double landing_rate,
                  const std::string& name, Metrics& metrics) {
  constexpr double most_cycles = 1e9;
  constexpr double cycles_worth_a_warning = 1e4;
  // After a stall the cost still changes until the AoI has climbed to the cap, or past the deadline.
  const int deadline = system.objective.penalty.deadline_slots().value_or(0);
  const double climb = run.may_stall ? system.cap.value_or(deadline) : 0;
  const double cycle =
      run.may_stall ? system.reverse.mean() + system.forward.mean() + chain.horizon + climb : 1 / landing_rate;
  metrics.settling_time =
      settling_time(chain.graph, run.may_stall ? run.all_shares : run.shares, most_cycles * cycle) + climb;
  if (metrics.settling_time > cycles_worth_a_warning * cycle) {
    metrics.warnings.push_back(
        fmt::format("{} reaches its long-run values only after {:.1g} slots or more", name, metrics.settling_time));
  }
  if (run.lingers) {
    metrics.warnings.push_back(
        fmt::format("a very rare event would change {} for good; these values hold until then, for over {:g} slots",
                    name, practically_never));
  }
}

// One policy on one system, with the deadline that applies.
class Evaluator {
 public:
  Evaluator(const System& system, const Policy& policy, const EvaluateOptions& options)
      : system_(system),
        policy_(policy),
        options_(options),
        penalty_(system.objective.penalty),
        deadline_(options.deadline ? options.deadline : penalty_.deadline_slots()),
        forward_(system.forward, policy.memory().update_elapsed) {}

  Evaluation run() && {
    const Table* table = table_of(policy_);
    if (table && CycleWalk::suits(system_, *table)) {
      walk(*table);
    } else {
      solve_chain();
    }
    metrics_.objective += system_.objective.request_cost * metrics_.request_rate;
    return {std::move(metrics_), effort_};
  }

 private:
  struct Spread {
    int horizon;
    double time_scale;  // of the tail beyond the horizon
    double landing_rate;
    double stalled = 0;
  };

  void walk(const Table& table) {
    CycleWalk charges(system_, table);
    metrics_.request_rate = charges.request_rate();
    const double time_scale = system_.reverse.mean() + system_.forward.mean();
    sum_over_ages(charges, {table.largest_age(), time_scale, charges.landing_rate()}, true);
  }

  void solve_chain() {
    const Chain chain = explore(system_, policy_);
    const LongRun run = long_run(chain.graph);
    const Moments moments = moments_of(chain, run.shares, system_.forward, forward_);
    effort_ = static_cast<double>(chain.nodes.size());
    metrics_ = {.average_aoi = moments.aoi,
                .objective = moments.aoi,
                .peak_aoi = moments.peaks / moments.landing_rate,
                .request_rate = moments.request_rate,
                .stops_sending = run.may_stall};

    const bool needs_ages = system_.cap || deadline_ || penalty_ != Penalty();
    if (needs_ages || options_.distribution) {
      ChainCharges charges(chain, run.shares, forward_);
      const double time_scale = 1 + moments.oldest_stay + system_.forward.mean();
      sum_over_ages(charges, {chain.horizon, time_scale, moments.landing_rate, run.stalled}, needs_ages);
    }
    if (run.may_stall && !system_.cap) {
      metrics_.average_aoi = INFINITY;
      metrics_.objective += penalty_.deadline_slots() ? run.stalled : INFINITY;
      if (deadline_) *metrics_.violation_probability += run.stalled;
    }
    if (options_.settling_time) add_settling(system_, chain, run, moments.landing_rate, policy_.name(), metrics_);
  }

  // Erring on the far side.
  double ages_to_stream(const Spread& spread) const {
    const double last_deadline = std::max(deadline_.value_or(0), penalty_.deadline_slots().value_or(0));
    const double to_last_digit = 40 * spread.time_scale;
    const double ages = std::max<double>(spread.horizon, std::min(last_deadline, 16 * to_last_digit)) + to_last_digit;
    return std::min<double>(ages, system_.cap.value_or(INT32_MAX));
  }

  // Gives the distribution if it is wanted and affordable, and the averages if they are `needed` from it.
  void sum_over_ages(Charges& charges, const Spread& spread, bool needed) {
    AgeStream stream(charges, forward_);
    const double ages = ages_to_stream(spread);
    const double work = ages * static_cast<double>(stream.work_per_age());
    if (needed && work > most_needed_work) {
      throw LimitError(fmt::format("the AoI distribution of policy {} would take {:.1g} steps, and the limit is {:g}",
                                   in_quotes(policy_.name()), work, most_needed_work));
    }
    const bool keeps_shares = options_.distribution && ages <= most_ages_kept && (needed || work <= most_optional_work);
    if (options_.distribution && !keeps_shares) {
      metrics_.warnings.push_back(
          fmt::format("the quantiles of {} are left out: its AoI is spread too widely", policy_.name()));
    }
    if (!needed && !keeps_shares) return;

    AgeSums sums(penalty_, deadline_, keeps_shares);
    const std::int64_t cap = system_.cap.value_or(INT32_MAX);
    std::int64_t age = 1;
    // What lies at the cap is the rest of 1, unless that is so little that only summing it keeps its digits.
    const auto rest_is_enough = [&] {
      return age == cap && (sums.share < 0.999 || spread.time_scale > static_cast<double>(cap));
    };
    for (; !rest_is_enough() && !sums.outweigh(stream.pending() * spread.time_scale, std::min(age, cap)); ++age) {
      sums.add(std::min(age, cap), stream.next());
    }
    if (rest_is_enough()) {
      sums.add(cap, {std::max(0.0, 1 - sums.share), std::max(0.0, spread.landing_rate - sums.landing_rate)});
    } else if (system_.cap && spread.stalled > 0) {
      sums.add(cap, {spread.stalled, 0});
    }
    effort_ += static_cast<double>(age * stream.work_per_age()) / work_per_state;
    metrics_.distribution.shares = std::move(sums.shares);
    if (!needed) return;
    metrics_.average_aoi = sums.aoi;
    metrics_.objective = sums.cost;
    metrics_.peak_aoi = sums.peaks / spread.landing_rate;
    if (deadline_) metrics_.violation_probability = sums.late;
  }

  const System& system_;
  const Policy& policy_;
  const EvaluateOptions& options_;
  const Penalty& penalty_;
  std::optional<int> deadline_;
  Service forward_;
  Metrics metrics_;
  double effort_ = 0;
};

}  // namespace

Evaluation evaluate_with_effort(const System& system, const Policy& policy, const EvaluateOptions& options) {
  return Evaluator(system, policy, options).run();
}

Metrics evaluate(const System& system, const Policy& policy, const EvaluateOptions& options) {
  validate(system);
  if (options.deadline) require_between("a deadline", *options.deadline, 0, limits::max_age);
  return evaluate_with_effort(system, policy, options).metrics;
}

}  // namespace aoi
