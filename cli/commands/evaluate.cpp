#include "solver/evaluate.hpp"

#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/json_output.hpp"
#include "cli/one_policy.hpp"
#include "cli/text_output.hpp"
#include "solver/make_policy.hpp"

namespace aoi::cli {
namespace {

Exit run_evaluate(const Invocation& call) {
  check_output(call.settings, "distribution");
  const Job job = read_job(call.settings);
  MadePolicy made = make_policy(job.system, policy_name(job), job.options.solve);
  const Metrics exact = evaluate(job.system, made.policy, {.deadline = job.options.simulate.deadline});
  const bool keeps_budget = job.system.objective.allows(exact.request_rate);
  if (!keeps_budget) made.warnings.push_back(made.policy.name() + " is over the request budget");
  made.warnings.insert(made.warnings.end(), exact.warnings.begin(), exact.warnings.end());
  const std::vector<std::string> warnings = tell_warnings(job, made.warnings);
  save_distribution(call.settings, exact.distribution);

  if (call.json) {
    Json result = json_result(call, job);
    result.update(policy_json(made.policy, job.slot_ms()));
    result.update(metrics_json(exact, job.slot_ms()));
    result.update({{"keeps_budget", keeps_budget}, {"warnings", warnings}});
    print_json(result);
  } else {
    Rows rows = metric_rows(job, exact, 10);
    rows.insert(rows.begin(), {"average AoI", aoi_text(job, exact)});
    print(system_text(job) + rule_text(job, made.policy) + '\n' + columns(rows, "ll"));
  }
  return made.converged ? Exit::done : Exit::check_failed;
}

}  // namespace

Command evaluate_command() {
  const FlagGroup own{"Evaluate", {policy_flag(), deadline_flag(), distribution_flag()}};
  return {.name = "evaluate",
          .summary = "Give the exact long-run AoI, request rate and quantiles of one policy.",
          .example = "aoi evaluate --gamma 0.4 --mu 0.2 --policy timeout:2:6 --deadline 30",
          .groups = {own, system_flags(), objective_flags(), solver_flags(), log_flags()},
          .run = run_evaluate};
}

}  // namespace aoi::cli
