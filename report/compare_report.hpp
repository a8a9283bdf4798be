#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "experiments/compare.hpp"
#include "experiments/job.hpp"

namespace aoi {

// Writes the page, and its figures into a folder beside it: NAME-figures for NAME.html. Returns what the user should
// know, such as that gnuplot is missing. Throws InputError.
std::vector<std::string> write_compare_report(const std::filesystem::path& path, const Job& job,
                                              const Comparison& whole, const std::string& command_line);

}  // namespace aoi
