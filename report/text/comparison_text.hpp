#pragma once

#include <string>

#include "experiments/job.hpp"

namespace aoi::report {

// The table of `aoi compare`, with the verdict and the advice that follow from it.
std::string comparison_text(const Job& job, const Comparison& comparison);

}  // namespace aoi::report
