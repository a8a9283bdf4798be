#pragma once

#include "cli/json_output.hpp"
#include "logs/reading.hpp"

// What the results of the commands that read a log have in common.
namespace aoi::cli {

// With the file, and each of these flags as it was given, under "inputs".
Json log_result(const Invocation& call, const FlagGroup& group);

Json skipped_json(const std::vector<Skipped>& skipped);

}  // namespace aoi::cli
