#include "report/advice_report.hpp"

#include "io/atomic_file.hpp"
#include "report/advice/figures.hpp"
#include "report/advice/wording.hpp"
#include "report/page/single_page.hpp"

namespace aoi {

std::vector<std::string> write_advice_report(const std::filesystem::path& path, const ProbeLog& log,
                                             const AdviseOptions& options, const PollingAdvice& advice,
                                             const std::string& command_line) {
  using namespace report;
  Page page("When to ask for an update", probe_summary(log, advice));
  page.finding(advice_lead(options, advice));
  for (const std::string& warning : advice.warnings) page.notice("Warning: " + warning, Tone::bad);
  page.table(advice_table(options, advice));
  page.paragraph(unproven_note(advice));
  if (advice.proving_command) page.listing(*advice.proving_command);
  std::vector<std::string> notes =
      add_figures(page, path, {aoi_by_rate(options, advice), log_over_time(log), advice_tails(options, advice)});
  page.heading("What the advice assumes");
  page.list(advice.assumptions);
  add_provenance(page, path, options.seed, command_line);
  write_file(path, page.html());
  return notes;
}

}  // namespace aoi
