#include "experiments/log_options.hpp"

#include "logs/fit.hpp"

namespace aoi {
namespace {

std::optional<TimeUnit> read_unit(const Settings& settings) {
  return settings.has("unit") ? std::optional(settings.read("unit", parse_time_unit)) : std::nullopt;
}

}  // namespace

FitOptions read_fit_options(const Settings& settings) {
  return {.column = settings.find("column"),
          .reverse_column = settings.find("reverse-column"),
          .forward_column = settings.find("forward-column"),
          .unit = read_unit(settings),
          .slot_ms = settings.has("slot") ? std::optional(settings.read("slot", parse_slot_ms)) : std::nullopt,
          .replay = settings.has("replay"),
          .host = settings.find("host")};
}

MeasureOptions read_measure_options(const Settings& settings) {
  return {.generated = settings.find("generated"), .received = settings.find("received"), .unit = read_unit(settings)};
}

}  // namespace aoi
