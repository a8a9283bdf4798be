#pragma once

#include "experiments/settings.hpp"
#include "logs/options.hpp"

namespace aoi {

// These throw SettingError, and open no file.
FitOptions read_fit_options(const Settings& settings);          // log_flags() and "replay"
MeasureOptions read_measure_options(const Settings& settings);  // measure_flags()

}  // namespace aoi
