#pragma once

#include "experiments/advise/advise.hpp"
#include "experiments/result_json.hpp"

namespace aoi {

Json advice_json(const ProbeLog& log, const AdviseOptions& options, const PollingAdvice& advice);

}  // namespace aoi
