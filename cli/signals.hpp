#pragma once

namespace aoi::cli {

// From now on Ctrl-C and its kin remove half-written files and the progress line before they end the process.
void end_cleanly_on_signals();

}  // namespace aoi::cli
