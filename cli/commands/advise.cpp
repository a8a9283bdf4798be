#include "experiments/advise/advise.hpp"

#include "cli/commands/commands.hpp"
#include "cli/commands/log_json.hpp"
#include "cli/console.hpp"
#include "cli/text_output.hpp"
#include "experiments/advise/advice_json.hpp"
#include "experiments/advise/advise_flags.hpp"
#include "experiments/log_options.hpp"
#include "report/advice/wording.hpp"
#include "report/advice_report.hpp"
#include "report/page/single_page.hpp"

namespace aoi::cli {
namespace {

std::string polling_text(const ProbeLog& log, const AdviseOptions& options, const PollingAdvice& advice) {
  std::string text;
  for (const std::string& sentence : report::advice_lead(options, advice)) text += paragraph(sentence);
  text += '\n' + table_text(report::advice_table(options, advice)) + '\n';
  if (const std::string note = report::unproven_note(advice); !note.empty()) {
    text += paragraph(note) + (advice.proving_command ? "  " + *advice.proving_command + '\n' : "") + '\n';
  }
  return text + paragraph("Log: " + report::probe_summary(log, advice), 2) +
         paragraph("Assumed: " + join(advice.assumptions, "; ") + ".", 2);
}

Json advice_result(const Invocation& call, const AdviseOptions& options, const Json& found) {
  Json result = log_result(call, probe_log_flags(), found);
  result["inputs"].update({{"max_rate_per_s", or_null(options.max_rate_per_s)},
                           {"target_ms", or_null(options.target_ms)},
                           {"deadline_ms", or_null(options.deadline_ms)},
                           {"seed", options.seed}});
  return result;
}

Exit run_advise(const Invocation& call) {
  const bool has_report = call.settings.has("report");
  if (has_report) call.settings.read("report", report::require_page_path);
  const AdviseOptions options = read_advise_options(call.settings);
  const FitOptions reading = read_fit_options(call.settings);
  const std::optional<double> interval_ms = read_interval_ms(call.settings);
  const ProbeLog log = read_probe_log(call.path(), reading, interval_ms);
  const PollingAdvice advice = advise(log, options);
  warn_all(advice.warnings);
  if (call.json) {
    if (!advice.meets_target) note(report::advice_lead(options, advice).front());
    print_json(advice_result(call, options, advice_json(log, options, advice)));
  } else {
    print(polling_text(log, options, advice));
  }
  if (has_report) warn_all(write_advice_report(call.settings.text("report"), log, options, advice, call.command_line));
  return advice.meets_target ? Exit::done : Exit::check_failed;
}

}  // namespace

Command advise_command() {
  FlagGroup own = advise_flags();
  own.flags.push_back(
      {"report", "FILE.html", Flag::Kind::text, "also write a page, with its figures in FILE-figures/"});
  return {.name = "advise",
          .operand = "FILE",
          .summary = "Say how often to poll over a real path, from a ping log or table of delays.",
          .example = "aoi advise docs/samples/ping.txt",
          .groups = {own, probe_log_flags()},
          .run = run_advise};
}

}  // namespace aoi::cli
