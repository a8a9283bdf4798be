#pragma once

#include "experiments/flags.hpp"
#include "experiments/job.hpp"
#include "solver/make_policy.hpp"

// What `evaluate` and `simulate` share.
namespace aoi::cli {

Flag policy_flag();
Flag distribution_flag();

// The policy of --policy, or the optimal one.
MadePolicy chosen_policy(const Job& job);

// Fails now if the file that a flag names, when it is given, cannot be written.
void check_output(const Settings& settings, std::string_view flag);

// Writes the file of --distribution, if one is asked for.
void save_distribution(const Settings& settings, const AoiDistribution& distribution);

}  // namespace aoi::cli
