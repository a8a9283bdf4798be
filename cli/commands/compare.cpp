#include "experiments/compare.hpp"

#include "base/progress.hpp"
#include "cli/commands/commands.hpp"
#include "cli/comparison_text.hpp"
#include "cli/console.hpp"
#include "cli/json_output.hpp"
#include "cli/text_output.hpp"
#include "report/compare_report.hpp"
#include "report/page/single_page.hpp"

namespace aoi::cli {
namespace {

Exit run_compare(const Invocation& call) {
  const bool has_report = call.settings.has("report");
  if (has_report) call.settings.read("report", report::require_page_path);
  const Job job = read_job(call.settings);
  CompareOptions options = job.options;
  options.simulate.progress = report_job_share;
  const Comparison comparison = compare(job.system, options);
  const std::vector<std::string> warnings = tell_warnings(job, comparison.warnings);

  if (call.json) {
    Json result = json_result(call, job);
    add_simulation_inputs(result, job.options.simulate);
    result.update(comparison_json(comparison, job.slot_ms()));
    result["warnings"] = warnings;
    print_json(result);
  } else {
    print(comparison_text(job, comparison));
  }
  if (has_report) warn_all(write_compare_report(call.settings.text("report"), job, comparison, call.command_line));
  return comparison.converged && comparison.agrees() != false ? Exit::done : Exit::check_failed;
}

}  // namespace

Command compare_command() {
  const FlagGroup own{
      "Compare",
      {{"policy", "P", Flag::Kind::text,
        "a policy to include; repeat for more (default: the optimum and the usual baselines)", true},
       {"report", "FILE.html", Flag::Kind::text, "also write a page, with its figures in FILE-figures/"}}};
  return {.name = "compare",
          .summary = "Solve, evaluate and simulate the optimum and the baselines, and check that they agree.",
          .example = "aoi compare --gamma 0.4 --mu 0.2",
          .groups = {own, system_flags(), objective_flags(), simulator_flags(), solver_flags(), log_flags()},
          .run = run_compare};
}

}  // namespace aoi::cli
