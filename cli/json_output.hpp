#pragma once

#include "cli/command.hpp"
#include "experiments/result_json.hpp"

// What a command puts around a result of experiments/result_json.hpp.
namespace aoi::cli {

// What every result starts with: the version and the command line.
Json json_result(const Invocation& call);
// With the system and the solver's options under "inputs", and the log's slot if there is one.
Json json_result(const Invocation& call, const Job& job);

void print_json(const Json& result);

}  // namespace aoi::cli
