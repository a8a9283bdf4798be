#pragma once

#include <functional>

#include "cli/command.hpp"
#include "experiments/sweep/run.hpp"

namespace aoi::cli {

// Does the pending points of a run. `threads` is what the user asked for, or 0.
using Scheduler = std::function<void(sweep::Runner& run, int threads)>;

// `aoi` and `aoi-mpi` share the command, and differ only in who does the points.
Command run_command(Scheduler scheduler = sweep::run_on_threads);

}  // namespace aoi::cli
