#include "logs/measure.hpp"

#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/log_json.hpp"
#include "cli/console.hpp"
#include "cli/text_output.hpp"
#include "experiments/log_options.hpp"

namespace aoi::cli {
namespace {

std::string measurement_text(const Measurement& seen) {
  const auto time = [&](double value) {
    return fmt::format("{} {}", number_text(value, 8), seen.unit ? to_string(*seen.unit) : "(the file's unit)");
  };
  Rows rows{{"average AoI", time(seen.average_aoi)},
            {"peak AoI", seen.peak_aoi ? time(*seen.peak_aoi) : "none"},
            {"largest AoI", time(seen.largest_aoi)},
            {"mean delay", time(seen.mean_delay)},
            {"measured over", time(seen.duration)},
            {"updates", std::to_string(seen.updates)},
            {"out of order", std::to_string(seen.out_of_order)}};
  if (seen.duplicates > 0) rows.push_back({"duplicates", std::to_string(seen.duplicates)});
  if (seen.lost > 0) rows.push_back({"never received", std::to_string(seen.lost)});
  if (!seen.skipped.empty()) rows.push_back({"rows not used", describe(seen.skipped)});
  return paragraph("Log: " + seen.source, 5) + '\n' + columns(rows, "ll");
}

Exit run_measure(const Invocation& call) {
  const MeasureOptions options = read_measure_options(call.settings);
  const Measurement seen = measure_log(call.path(), options);
  warn_all(seen.warnings);
  if (call.json) {
    print_json(log_result(call, measure_flags(), measurement_json(seen)));
  } else {
    print(measurement_text(seen));
  }
  return Exit::done;
}

}  // namespace

Command measure_command() {
  return {.name = "measure",
          .operand = "FILE",
          .summary = "Give the exact average and peak AoI of a log of generation and reception times.",
          .example = "aoi measure docs/samples/updates.csv --generated generated --received received --unit ms",
          .groups = {measure_flags()},
          .run = run_measure};
}

}  // namespace aoi::cli
