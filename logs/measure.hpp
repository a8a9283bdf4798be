#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "logs/options.hpp"
#include "logs/reading.hpp"

namespace aoi {

// The AoI that a sink had, from the first reception in a log to the last.
struct Measurement {
  double average_aoi = 0;
  std::optional<double> peak_aoi{};  // the mean AoI just before a fresher update lands; none if none does
  double largest_aoi = 0;
  double mean_delay = 0;
  double duration = 0;
  std::optional<TimeUnit> unit{};  // of all these; none if neither the log nor the user names it
  std::int64_t updates = 0;
  std::int64_t out_of_order = 0;  // updates that landed after a fresher one
  std::int64_t duplicates = 0;    // updates that landed after one just as fresh
  std::int64_t lost = 0;          // rows with no reception time, or marked as failed
  std::string source{};           // the columns that were read
  std::vector<Skipped> skipped{};
  std::vector<std::string> warnings{};
};

// Throws SettingError, or InputError that names the file and row.
Measurement measure_log(TextReader text, const MeasureOptions& options = {});

}  // namespace aoi
