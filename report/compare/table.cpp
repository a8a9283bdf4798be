#include "report/compare/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/words.hpp"
#include "report/compare/figures.hpp"

namespace aoi::report {
namespace {

using Compared = const ComparedPolicy&;
using MaybeCell = std::optional<Cell>;  // none where the row has no such value

// Ages in the job's unit, all to the same number of decimals so that a column lines up.
class AgeFormat {
 public:
  AgeFormat(const Job& job, const Comparison& comparison) : job_(job) {
    double least = 1e5;
    for (Compared row : comparison.policies) least = std::min(least, shown_aoi(job, row.values().average_aoi));
    decimals_ = std::max(0, 4 - static_cast<int>(std::floor(std::log10(least))));
  }

  std::string value(double aoi) const {
    return std::isfinite(aoi) ? fmt::format("{:.{}f}", shown_aoi(job_, aoi), decimals_) : number_text(aoi);
  }

  MaybeCell interval(const std::optional<Estimate>& estimate) const {
    if (!estimate) return std::nullopt;
    if (std::isinf(estimate->average_aoi)) return Cell{value(estimate->average_aoi)};
    const double half_width = (estimate->ci_high - estimate->average_aoi) * slot_length(job_);
    return Cell{fmt::format("{} ± {:.{}f}", value(estimate->average_aoi), half_width, decimals_)};
  }

 private:
  const Job& job_;
  int decimals_;
};

Cell no_value() { return {"-", "", Tone::muted}; }

MaybeCell distance_cell(Compared row, double optimum) {
  if (!row.keeps_budget) return Cell{"over budget", "", Tone::muted};
  if (std::isnan(optimum)) return std::nullopt;
  if (!row.above_optimum || std::isinf(*row.above_optimum)) return no_value();
  return Cell{*row.above_optimum < 100 ? fmt::format("{:+.2f}%", 100 * *row.above_optimum)
                                       : fmt::format("x{:.3g}", 1 + *row.above_optimum)};
}

MaybeCell violation_cell(Compared row) {
  if (!row.values().violation_probability) return std::nullopt;
  return Cell{number_text(*row.values().violation_probability, 4)};
}

Cell objective_cell(Compared row) {
  return std::isnan(row.values().objective) ? no_value() : Cell{number_text(row.values().objective, 6)};
}

Cell rate_cell(Compared row) {
  const double rate = row.values().request_rate;
  if (std::isnan(rate)) return no_value();
  return {rate == 0 || rate >= 0.01 ? fmt::format("{:.4f}", rate) : fmt::format("{:.2e}", rate)};
}

MaybeCell verdict_cell(Compared row) {
  if (!row.simulated || !row.has_exact()) return std::nullopt;
  if (!row.agrees) return Cell{"not judged", "", Tone::muted};
  return *row.agrees ? Cell{"yes", "", Tone::good} : Cell{"NO", "", Tone::bad};
}

}  // namespace

Grid comparison_table(const Job& job, const Comparison& comparison) {
  const std::vector<ComparedPolicy>& rows = comparison.policies;
  Grid grid;
  grid.rows.resize(rows.size());
  const auto add = [&](std::string title, char side, const std::function<MaybeCell(Compared)>& cell_of) {
    if (std::ranges::none_of(rows, [&](Compared row) { return cell_of(row).has_value(); })) return;
    grid.add_column({std::move(title)}, side);
    for (std::size_t i = 0; i < rows.size(); ++i) grid.rows[i].push_back(cell_of(rows[i]).value_or(no_value()));
  };
  const AgeFormat ages(job, comparison);
  const Objective& objective = job.system.objective;
  const std::optional<int> asked = job.options.simulate.deadline;

  add("policy", 'l', [](Compared row) { return Cell{row.policy.name()}; });
  add("sees", 'l', [](Compared row) { return Cell{to_string(row.policy.sees())}; });
  add(job.fit ? "exact AoI (ms)" : "exact AoI", 'r',
      [&](Compared row) { return row.has_exact() ? Cell{ages.value(row.exact.average_aoi)} : no_value(); });
  add("simulated (95%)", 'r', [&](Compared row) { return ages.interval(row.simulated); });
  add("replayed (95%)", 'r', [&](Compared row) { return ages.interval(row.replayed); });
  if (!objective.is_average_aoi()) add("objective", 'r', objective_cell);
  add("vs optimum", 'r', [&](Compared row) { return distance_cell(row, comparison.optimum); });
  // With free requests, a deadline penalty's own violation probability is the objective.
  if (const auto deadline = objective.request_cost > 0 ? objective.deadline(asked) : asked) {
    add(fmt::format("P(AoI > {})", job.deadline_text(*deadline)), 'r', violation_cell);
  }
  add("requests/slot", 'r', rate_cell);
  add("agrees", 'l', verdict_cell);
  return grid;
}

}  // namespace aoi::report
