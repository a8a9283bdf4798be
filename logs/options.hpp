#pragma once

#include <optional>
#include <string>

#include "io/tables/times.hpp"

// How to read a log. What is left out is found from the log itself. A column is a name, or a number from 1.
// An option that does not suit the log is refused with a SettingError that has its flag's name.
namespace aoi {

struct FitOptions {
  std::optional<std::string> column{};  // of round trips
  std::optional<std::string> reverse_column{};
  std::optional<std::string> forward_column{};
  std::optional<TimeUnit> unit{};
  std::optional<double> slot_ms{};
  bool replay = false;  // keep the delays in their order
  std::optional<std::string> host{};
};

struct MeasureOptions {
  std::optional<std::string> generated{};  // the column of generation times
  std::optional<std::string> received{};
  std::optional<TimeUnit> unit{};  // of the log's bare numbers, and of the results
};

}  // namespace aoi
