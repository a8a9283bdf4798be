#include "cli/comparison_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/words.hpp"
#include "cli/console.hpp"
#include "cli/text_output.hpp"

namespace aoi::cli {
namespace {

// Ages in the job's unit, all to the same number of decimals so that a column lines up.
class Ages {
 public:
  Ages(const Job& job, const Comparison& comparison) : slot_ms_(job.slot_ms()) {
    double least = 1e5;
    for (const ComparedPolicy& row : comparison.policies) least = std::min(least, in_unit(row.exact.average_aoi));
    decimals_ = std::max(0, 4 - static_cast<int>(std::floor(std::log10(least))));
  }

  std::string unit() const { return slot_ms_ ? " (ms)" : ""; }

  std::string exact(double aoi) const {
    return std::isfinite(aoi) ? fmt::format("{:.{}f}", in_unit(aoi), decimals_) : figure(aoi);
  }

  std::string simulated(const Estimate& estimate) const {
    if (std::isinf(estimate.average_aoi)) return exact(estimate.average_aoi);
    const double half_width = (estimate.ci_high - estimate.average_aoi) * slot_ms_.value_or(1);
    return fmt::format("{} ± {:.{}f}", exact(estimate.average_aoi), half_width, decimals_);
  }

 private:
  double in_unit(double aoi) const { return slot_ms_ ? aoi_ms(aoi, *slot_ms_) : aoi; }

  std::optional<double> slot_ms_;
  int decimals_;
};

std::string distance_text(const ComparedPolicy& row) {
  if (!row.keeps_budget) return "over budget";
  if (!row.above_optimum || std::isinf(*row.above_optimum)) return "-";
  return *row.above_optimum < 100 ? fmt::format("{:+.2f}%", 100 * *row.above_optimum)
                                  : fmt::format("x{:.3g}", 1 + *row.above_optimum);
}

std::string table_text(const Job& job, const Comparison& comparison) {
  const Ages ages(job, comparison);
  const ComparedPolicy& first = comparison.policies.front();
  const auto deadline = job.options.simulate.deadline;
  Rows rows(comparison.policies.size() + 1);
  std::string alignment;
  const auto add_column = [&](std::string title, char align, auto cell) {
    rows[0].push_back(std::move(title));
    for (std::size_t i = 0; i < comparison.policies.size(); ++i) rows[i + 1].push_back(cell(comparison.policies[i]));
    alignment += align;
  };

  using Row = const ComparedPolicy&;
  add_column("policy", 'l', [](Row row) { return row.policy.name(); });
  add_column("sees", 'l', [](Row row) { return to_string(row.policy.sees()); });
  add_column("exact AoI" + ages.unit(), 'r', [&](Row row) { return ages.exact(row.exact.average_aoi); });
  if (first.simulated) add_column("simulated (95%)", 'r', [&](Row row) { return ages.simulated(*row.simulated); });
  if (first.replayed) add_column("replayed (95%)", 'r', [&](Row row) { return ages.simulated(*row.replayed); });
  if (!job.system.objective.is_average_aoi())
    add_column("objective", 'r', [](Row row) { return figure(row.exact.objective, 6); });
  add_column("vs optimum", 'r', distance_text);
  if (deadline)
    add_column(fmt::format("P(AoI > {})", counted(*deadline, "slot")), 'r',
               [](Row row) { return figure(*row.exact.violation_probability, 4); });
  add_column("requests/slot", 'r', [](Row row) {
    const double rate = row.exact.request_rate;
    return rate == 0 || rate >= 0.01 ? fmt::format("{:.4f}", rate) : fmt::format("{:.2e}", rate);
  });
  if (first.simulated)
    add_column("agrees", 'l', [](Row row) { return !row.agrees ? "-" : *row.agrees ? "yes" : "NO"; });
  return columns(rows, alignment);
}

std::string verdict_text(const Job& job, const Comparison& comparison) {
  if (!comparison.policies.front().simulated) return "";
  double slots = 0;
  std::set<std::string> engines;
  std::vector<std::string> disagreeing;
  std::vector<std::string> unjudged;
  for (const ComparedPolicy& row : comparison.policies) {
    slots += static_cast<double>(row.simulated->slots);
    engines.insert(to_string(row.simulated->engine));
    if (row.agrees != true) (row.agrees ? disagreeing : unjudged).push_back(row.policy.name());
  }
  return paragraph(fmt::format("Exact and simulated {} ({:.3g} slots in all, {} engine, seed {}).",
                               disagreeing.empty() ? "agree" : "DISAGREE for " + join(disagreeing), slots,
                               join({engines.begin(), engines.end()}, " and "), job.options.simulate.seed) +
                   (unjudged.empty() ? "" : " The run is too short to judge " + join(unjudged) + "."));
}

std::string advice_text(const Job& job, const Comparison& comparison) {
  std::string text;
  const auto optimal = std::ranges::find(comparison.policies, "optimal", &ComparedPolicy::asked_as);
  if (optimal != comparison.policies.end()) {
    text = optimal->exact.stops_sending
               ? "Never sending is best: no request lowers the objective.\n"
               : paragraph(fmt::format("Optimal: {}.", optimal->policy.describe(job.slot_ms())), 2);
  }
  if (!comparison.best_deployable) return text;
  const ComparedPolicy& best = comparison.policies[*comparison.best_deployable];
  text +=
      paragraph(fmt::format("Best deployable: {}: {}.", best.policy.name(), best.policy.describe(job.slot_ms())), 2);
  if (best.above_optimum == 0.0) return text + "  It is as good as the all-seeing optimum.\n";
  std::string distance = "above";
  if (const auto above = best.above_optimum)
    distance = *above < 9 ? fmt::format("{:.3g}% above", 100 * *above) : fmt::format("{:.3g} times", 1 + *above);
  return text +
         paragraph(fmt::format("  It is {} the all-seeing optimum; the best sink-only policy lies between the two.",
                               distance),
                   2);
}

}  // namespace

std::string comparison_text(const Job& job, const Comparison& comparison) {
  return system_text(job) + '\n' + table_text(job, comparison) + '\n' + verdict_text(job, comparison) +
         advice_text(job, comparison);
}

}  // namespace aoi::cli
