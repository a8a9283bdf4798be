#pragma once

#include "policies/policy.hpp"

// The policies that need no solver. Parameters out of range throw InputError.
namespace aoi {

Policy threshold_policy(Thresholds thresholds);
Policy zero_wait_policy(int most_in_flight);
Policy wait_policy(int least_aoi);
Policy timeout_policy(int wait, int timeout);
Policy retry_policy(int wait, int timeout);
Policy always_policy();
Policy periodic_policy(int period);
Policy random_policy(double chance);

}  // namespace aoi
