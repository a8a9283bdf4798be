#pragma once

#include <string>
#include <vector>

#include "base/words.hpp"
#include "experiments/job.hpp"
#include "report/page/page.hpp"

// Results for people.
namespace aoi::cli {

using Rows = std::vector<std::vector<std::string>>;

std::string table_text(const report::Grid& grid);

std::string in_slots(double value, int digits);

// An average AoI with its unit, and in real time too if the job has a log.
std::string aoi_text(const Job& job, double average_aoi, int digits = 10);
std::string aoi_text(const Job& job, const Metrics& metrics, int digits = 10);

// The system, and the log that it came from.
std::string system_text(const Job& job);

// The policy's name, and its rule one clause to a line.
std::string rule_text(const Job& job, const Policy& policy);

// Label and value for all but the average AoI.
Rows metric_rows(const Job& job, const Metrics& metrics, int digits);

// Sends the log's warnings, then these, to standard error, and returns them all.
std::vector<std::string> tell_warnings(const Job& job, const std::vector<std::string>& warnings);

}  // namespace aoi::cli
