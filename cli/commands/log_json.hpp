#pragma once

#include "cli/json_output.hpp"
#include "experiments/log_json.hpp"

// What the results of the commands that read a log have in common.
namespace aoi::cli {

// What was found, with the file and each of these flags, as it was given, under "inputs".
Json log_result(const Invocation& call, const FlagGroup& group, const Json& found);

}  // namespace aoi::cli
