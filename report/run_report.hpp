#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/sweep/run.hpp"

namespace aoi {

struct RunReport {
  std::vector<std::string> findings;  // one for each experiment
  std::vector<std::string> notes;     // what the user should know, such as that gnuplot is missing
};

// Writes report.html and figures/ into the folder, for a run that has done every point. Throws InputError.
RunReport write_run_report(const std::filesystem::path& folder, const sweep::Runner& run,
                           const std::string& command_line);

}  // namespace aoi
