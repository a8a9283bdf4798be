#pragma once

#include <filesystem>

#include "experiments/result_json.hpp"
#include "experiments/sweep/run.hpp"

namespace aoi::sweep {

// A row for each point and policy, in the plan's order. Throws InputError.
void write_results_csv(const std::filesystem::path& path, const Runner& run);

// The same rows, as objects.
Json results_json(const Runner& run);
Json columns_json(const ResultRow& row);  // without those of its point

}  // namespace aoi::sweep
