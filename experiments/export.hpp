#pragma once

#include <string>
#include <vector>

#include "solver/explicit_model.hpp"

namespace aoi {

// Each writes the files PREFIX + a suffix, and returns their paths. None appears before all are written.
// The formats are in docs/formats.md.
std::vector<std::string> export_prism(const System& system, const ExplicitModel& model, const std::string& prefix);
std::vector<std::string> export_csv(const System& system, const ExplicitModel& model, const std::string& prefix);

}  // namespace aoi
