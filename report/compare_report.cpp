#include "report/compare_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/version.hpp"
#include "base/words.hpp"
#include "io/atomic_file.hpp"
#include "policies/table_policy.hpp"
#include "report/compare/figures.hpp"
#include "report/compare/table.hpp"
#include "report/figure/draw.hpp"
#include "report/page/page.hpp"
#include "report/page/text.hpp"

namespace aoi {
namespace {

using namespace report;

// The comparison may not hold the optimum, or hold it as a seven-element table, which has no map.
Policy optimal_policy(const Comparison& comparison) {
  const auto row = std::ranges::find(comparison.policies, "optimal", &ComparedPolicy::asked_as);
  const Table* table = row == comparison.policies.end() ? nullptr : table_of(row->policy);
  return table && table->form() == Table::Form::reduced ? row->policy : solve(comparison.system).policy;
}

std::vector<std::string> finding_of(const Job& job, const Comparison& comparison) {
  std::string text = comparison.system.objective.is_average_aoi()
                         ? fmt::format("The least possible average AoI is {} {}.",
                                       digits(shown_aoi(job, comparison.optimum)), time_unit(job))
                         : fmt::format("The least possible objective is {} per slot.", digits(comparison.optimum));
  const auto optimal = std::ranges::find(comparison.policies, "optimal", &ComparedPolicy::asked_as);
  if (optimal != comparison.policies.end() && optimal->exact.stops_sending) return {text + " Never sending is best."};
  if (!comparison.best_deployable) return {text};
  const ComparedPolicy& best = comparison.policies[*comparison.best_deployable];
  text += fmt::format(" The best policy here that needs to see at most the sink is {}", best.policy.name());
  if (best.above_optimum && std::isfinite(*best.above_optimum)) {
    const std::string gap = percent(*best.above_optimum);
    text += gap == "0%" ? ", which matches that" : fmt::format(", {} above that", gap);
  }
  return {text + ": " + best.policy.describe(job.slot_ms()) + "."};
}

// On a page, names are kept short and have their figures' colours.
Grid grid_of(const Job& job, const Comparison& comparison) {
  Grid grid = comparison_table(job, comparison);
  const std::vector<Style> styles = styles_of(comparison);
  for (std::size_t row = 0; row < grid.rows.size(); ++row) {
    Cell& name = grid.rows[row].front();
    name = {.text = shortened(name.text, 40), .swatch = styles[row].colour};
  }
  return grid;
}

}  // namespace

void require_report_path(const std::filesystem::path& path) {
  const std::string extension = lowercase(path.extension().string());
  if (extension != ".html" && extension != ".htm") {
    throw InputError("expected a name that ends in .html, got " + in_quotes(path.string()));
  }
  require_writable(path);
}

std::vector<std::string> write_compare_report(const std::filesystem::path& path, const Job& job,
                                              const Comparison& comparison, const std::string& command_line) {
  const Policy optimal = optimal_policy(comparison);
  std::vector<FigureGroup> groups{aoi_bars(job, comparison), tails(job, comparison), policy_map(job, optimal),
                                  sawtooth(job, optimal)};
  if (!comparison.system.objective.is_average_aoi()) groups.insert(groups.begin(), objective_bars(comparison));
  std::vector<FigureGroup*> to_draw(groups.size());
  std::ranges::transform(groups, to_draw.begin(), [](FigureGroup& group) { return &group; });
  const std::string folder = path.stem().string() + "-figures";
  std::vector<std::string> notes = draw(to_draw, path.parent_path() / folder);

  Page page("Request policies compared",
            describe(comparison.system) + (job.fit ? fmt::format("; a slot is {:g} ms", job.fit->slot_ms) : ""));
  page.finding(finding_of(job, comparison));
  if (!comparison.converged) page.notice("The solver did not converge, so the optimum may be off.", Tone::bad);
  page.table(grid_of(job, comparison));
  page.heading("Figures");
  for (const std::string& note : notes) page.notice(note + ".", Tone::muted);
  page.figures(groups);
  page.verdict(verdicts_of(comparison));

  std::vector<std::string> warnings = job.fit ? job.fit->warnings : std::vector<std::string>();
  for (const std::string& warning : comparison.warnings) {
    if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
  }
  if (!warnings.empty()) page.heading("Warnings");
  page.list(warnings);
  if (job.fit) {
    page.heading("The log, and what the answer assumes");
    page.paragraph(job.fit->summary);
    page.list(job.fit->assumptions);
  }
  page.heading("The policies in words");
  std::vector<std::pair<std::string, std::string>> rules;
  rules.reserve(comparison.policies.size());
  for (const ComparedPolicy& row : comparison.policies) {
    rules.emplace_back(shortened(row.policy.name(), 24), row.policy.describe(job.slot_ms()));
  }
  page.facts(rules);
  page.heading("Reproduce");
  page.facts({{"Version", fmt::format("twoway-aoi {}", version())},
              {"Seed", std::to_string(job.options.simulate.seed)},
              {"Figures", "in " + folder + "/, each as SVG and PDF, with its data and gnuplot script"}});
  page.listing(command_line);
  write_file(path, page.html());
  return notes;
}

}  // namespace aoi
