#pragma once

#include "experiments/job.hpp"
#include "report/page/page.hpp"

namespace aoi::report {

// The table of a comparison, for the screen and the page alike: a row for each policy, with its name first, and the
// columns that some row has a value for.
Grid comparison_table(const Job& job, const Comparison& comparison);

}  // namespace aoi::report
