#pragma once

#include <filesystem>

#include "experiments/sweep/run.hpp"

namespace aoi::sweep {

// A row for each point and policy, in the plan's order. Throws InputError.
void write_results_csv(const std::filesystem::path& path, const Runner& run);

}  // namespace aoi::sweep
