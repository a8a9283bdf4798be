#pragma once

#include <array>
#include <string>
#include <vector>

#include "experiments/job.hpp"

// Results for people.
namespace aoi::cli {

inline constexpr std::array quantile_levels{0.5, 0.9, 0.95, 0.99, 0.999};

using Rows = std::vector<std::vector<std::string>>;

// To `digits` significant digits; "unbounded" or "none" where there is no number.
std::string figure(double value, int digits = 10);

std::string in_slots(double value, int digits);

// An average AoI with its unit, and in real time too if the job has a log.
std::string aoi_text(const Job& job, double average_aoi, int digits = 10);

// The system, and the log that it came from.
std::string system_text(const Job& job);

// The policy's name, and its rule one clause to a line.
std::string rule_text(const Job& job, const Policy& policy);

// Label and value for all but the average AoI.
Rows metric_rows(const Job& job, const Metrics& metrics, int digits);

// Sends the log's warnings, then these, to standard error, and returns them all.
std::vector<std::string> tell_warnings(const Job& job, const std::vector<std::string>& warnings);

}  // namespace aoi::cli
