#pragma once

#include "cli/mpi/world.hpp"
#include "experiments/sweep/run.hpp"

// Rank 0 runs the command and alone writes files. The other ranks do the points that it hands them.
namespace aoi::mpi {

// For rank 0, which also does points itself. Each rank uses `threads` threads, or one if that is 0.
void run_on_ranks(const World& world, sweep::Runner& run, int threads);

// For rank 0, at its end, whether or not there was a run.
void dismiss_ranks(const World& world);

// For the other ranks. Returns when they are dismissed.
void serve(const World& world);

}  // namespace aoi::mpi
