#include "experiments/export.hpp"

#include <fmt/format.h>

#include "base/words.hpp"
#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/json_output.hpp"
#include "cli/one_policy.hpp"
#include "cli/text_output.hpp"
#include "experiments/choose_policy.hpp"
#include "io/atomic_file.hpp"

namespace aoi::cli {
namespace {

void require_server(std::string_view flag, const Queue& queue) {
  if (queue.has_server()) return;
  throw SettingError(flag, fmt::format("a {} link has too many states to export", queue.text()));
}

Exit run_export(const Invocation& call) {
  const Settings& settings = call.settings;
  const bool for_prism = settings.read("format", [](std::string_view name) {
    return parse_choice(name, {"prism", "csv"});
  }) == 0;
  settings.read("out", [](const std::string& prefix) { require_writable(prefix + ".tra"); });
  Job job = read_job(settings);
  require_server("reverse-queue", job.system.reverse_queue);
  require_server("forward-queue", job.system.forward_queue);
  job.system.cap = settings.has("cap") ? settings.integer("cap", 1, max_explicit_cap) : papers_cap;

  std::optional<MadePolicy> made;
  std::vector<std::string> warnings;
  if (settings.has("policy")) {
    made = choose_policy(job.system, policy_name(job), job.options);
    warnings = made->warnings;
  } else if (job.system.objective.max_rate) {
    warnings.emplace_back("the request budget is no part of the MDP; add it as a constraint on action 1");
  }
  warnings = tell_warnings(job, warnings);
  const ExplicitModel model = made ? explicit_chain(job.system, made->policy) : explicit_mdp(job.system);
  const std::vector<std::string> files =
      (for_prism ? export_prism : export_csv)(job.system, model, settings.text("out"));

  if (call.json) {
    Json result = json_result(call, job);
    if (made) result.update(policy_json(made->policy, job.slot_ms()));
    result.update({{"states", model.states.size()},
                   {"transitions", model.transitions.size()},
                   {"files", files},
                   {"warnings", warnings}});
    print_json(result);
  } else {
    print(system_text(job) +
          paragraph(fmt::format("Wrote {} ({}, {}) to {}.", made ? "the chain of " + made->policy.name() : "the MDP",
                                counted(std::ssize(model.states), "state"),
                                counted(std::ssize(model.transitions), "transition"), join(files))));
  }
  return !made || made->converged ? Exit::done : Exit::check_failed;
}

}  // namespace

Command export_command() {
  using enum Flag::Kind;
  const FlagGroup own{"Export",
                      {{"format", "NAME", text, "prism for PRISM's explicit files, or csv", false, "prism csv"},
                       {"out", "PREFIX", text, "the start of each file's path"},
                       {"policy", "P", text, "write this policy's chain in place of the MDP"}}};
  return {.name = "export",
          .summary = "Write the MDP, or a policy's chain, for another tool to check. The cap is 55 unless given.",
          .example = "aoi export --gamma 0.4 --mu 0.4 --cap 25 --format prism --out model",
          .groups = {own, system_flags(), objective_flags(), solver_flags(), log_flags()},
          .run = run_export};
}

}  // namespace aoi::cli
