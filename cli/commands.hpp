#pragma once

#include <vector>

#include "cli/command.hpp"

namespace aoi::cli {

// The command that prints a question's answer, as text or as JSON.
Command as_command(const answers::Question& question);

std::vector<Command> all_commands();  // in the order of the help

}  // namespace aoi::cli
