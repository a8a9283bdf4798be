#pragma once

#include <string>

#include "experiments/job.hpp"

// What the screen and the page both say of a comparison on a log. Each is empty where there is nothing to say.
namespace aoi::report {

// What the links are taken to be, and where to turn for an Internet path.
std::string model_note(const Job& job);

// The deployable rule that does best in the replay, if it beats the model's choice by more than noise.
std::string replay_note(const Job& job, const Comparison& comparison);

}  // namespace aoi::report
