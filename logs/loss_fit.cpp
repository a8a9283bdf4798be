#include "logs/loss_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/numbers.hpp"

// Fits a loss model to a log. The share of lost probes is split equally between the links. A G-test on pairs of
// consecutive probes decides whether losses come in bursts. If they do and the probes' interval is known, each link
// gets a two-state Gilbert model that reproduces the chance that one reply is followed by another.
namespace aoi {
namespace {

constexpr double chi_squared_999 = 10.83;  // the 99.9% quantile with one degree of freedom
constexpr double pause_steps = 10;         // A step this many times the median is a pause in the logging.

// Rounds a value so that it is short enough to type as a flag.
double to_digits(double value, int digits) { return to_number(fmt::format("{:.{}g}", value, digits)).value_or(value); }

// Applies the G-test of whether a probe's loss depends on that of the one before it. An outage is a run of lost probes.
bool has_bursts(double replies, double lost, double outages) {
  const double probes = replies + lost;
  if (lost == 0 || outages >= replies * lost / probes) return false;
  const auto term = [&](double seen, double product) {
    return seen > 0 ? seen * std::log(seen * probes / product) : 0;
  };
  const double g = 2 * (term(replies - outages, replies * replies) + 2 * term(outages, replies * lost) +
                        term(lost - outages, lost * lost));
  return g > chi_squared_999;
}

// A link that is bad in a share p of the slots, in spells of B, forgets its condition by m = 1 - 1 / ((1 - p) B) a
// slot. So with two of them, an answered probe is followed n slots later by another with chance (1 - p + p m^n)².
double spell_of(double share, double answered_again, double interval_slots) {
  const double memory = std::clamp((std::sqrt(answered_again) - (1 - share)) / share, 0.0, 1.0);
  const double forgetting = 1 - std::pow(memory, 1 / interval_slots);
  return 1 / std::max((1 - share) * forgetting, 1 / limits::max_spell);
}

// The mean step, without pauses. A coarse clock gives steps of 0, which count in the mean but are not typical.
std::optional<double> mean_step(const Bins& steps) {
  const double moving = expect(steps, [](double ms) { return ms > 0; });
  double median = 0;
  double below = 0;
  for (const auto& [ms, share] : steps) {
    if (ms <= 0 || below >= moving / 2) continue;
    median = ms;
    below += share;
  }
  if (median == 0) return std::nullopt;
  const auto is_step = [&](double ms) { return ms <= pause_steps * median; };
  return expect(steps, [&](double ms) { return is_step(ms) ? ms : 0; }) / expect(steps, is_step);
}

}  // namespace

void LossFitter::add(const Reply& reply) {
  ++replies_;

  if (!reply.stamp_ms) return;
  if (stamped_ && stamped_->stamp_ms && stamped_->run == reply.run) {
    const std::int64_t probes = reply.number - stamped_->number;
    if (probes <= 0) return;
    const double ms = *reply.stamp_ms - *stamped_->stamp_ms;
    if (ms >= 0 && ms <= max_delay_ms) steps_.add(ms / static_cast<double>(probes), probes);
  }
  stamped_ = reply;
}

std::optional<double> LossFitter::interval_ms(const DelayLog& log) const {
  // The replies' numbers leave room for the zeros that the counter skipped.
  if (const std::optional<double> step = mean_step(steps_.bins()))
    return *step * (1 + static_cast<double>(log.skipped_zeros) / static_cast<double>(replies_ + log.lost - 1));
  double duration = 0;
  double steps = 0;
  for (const ProbeRun& run : log.runs) {
    duration += run.duration_ms.value_or(0);
    if (run.duration_ms) steps += static_cast<double>(run.probes - 1);
  }
  return duration > 0 && steps > 0 ? std::optional(duration / steps) : std::nullopt;
}

LossFit LossFitter::fit(const DelayLog& log, double slot_ms) const {
  const auto replies = static_cast<double>(replies_);
  const auto lost = static_cast<double>(log.lost);
  const auto outages = static_cast<double>(std::max<std::int64_t>(log.outages, 1));
  LossFit fit{lost / (replies + lost), has_bursts(replies, lost, outages), interval_ms(log)};
  const double share = std::min(to_digits(1 - std::sqrt(1 - fit.share), 6), limits::max_loss);
  fit.each_link =
      fit.in_bursts && fit.interval_ms
          ? Loss::bursts(share, to_digits(spell_of(share, 1 - outages / replies, *fit.interval_ms / slot_ms), 4))
          : Loss::independent(share);
  return fit;
}

}  // namespace aoi
