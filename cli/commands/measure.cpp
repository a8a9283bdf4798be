#include "logs/measure.hpp"

#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/log_json.hpp"
#include "cli/console.hpp"
#include "cli/text_output.hpp"

namespace aoi::cli {
namespace {

FlagGroup measure_flags() {
  using enum Flag::Kind;
  return {
      "Measure",
      {{"generated", "COL", text, "the column of generation times, by name or number from 1"},
       {"received", "COL", text, "the column of reception times, likewise"},
       {"unit", "U", text, "s, ms, us or ns: of the file's numbers and of the results (default: as the file says)"}}};
}

std::string measurement_text(const Measurement& seen) {
  const auto time = [&](double value) {
    return fmt::format("{} {}", figure(value, 8), seen.unit ? to_string(*seen.unit) : "(the file's unit)");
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

Json measurement_json(const Invocation& call, const Measurement& seen) {
  Json result = log_result(call, measure_flags());
  result.update({{"source", seen.source},
                 {"unit", seen.unit ? Json(to_string(*seen.unit)) : Json()},
                 {"average_aoi", seen.average_aoi},
                 {"peak_aoi", or_null(seen.peak_aoi)},
                 {"max_aoi", seen.largest_aoi},
                 {"mean_delay", seen.mean_delay},
                 {"duration", seen.duration},
                 {"updates", seen.updates},
                 {"out_of_order", seen.out_of_order},
                 {"duplicates", seen.duplicates},
                 {"lost", seen.lost},
                 {"skipped", skipped_json(seen.skipped)},
                 {"warnings", seen.warnings}});
  return result;
}

Exit run_measure(const Invocation& call) {
  const Measurement seen = measure_log(call.operand, call.settings);
  warn_all(seen.warnings);
  if (call.json) {
    print_json(measurement_json(call, seen));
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
