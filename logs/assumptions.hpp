#pragma once

#include <string>
#include <vector>

#include "logs/fit.hpp"
#include "model/system.hpp"

// What a system made from a log takes for granted, in words that are true to its queues and its loss.
namespace aoi {

// "each link as one server"
std::string links_taken_as(const System& system);

std::vector<std::string> assumptions(const Fit& fit, const System& system);

// "--reverse-loss 0.1 --forward-loss 0.1"; empty if nothing was lost.
std::string loss_flags(const Fit& fit);

// The fit's own warnings, and one of much loss unless the user has said what the links lose.
std::vector<std::string> log_warnings(const Fit& fit, bool loss_given);

}  // namespace aoi
