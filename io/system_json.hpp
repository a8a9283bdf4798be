#pragma once

#include <nlohmann/json_fwd.hpp>

#include "model/system.hpp"

namespace aoi {

// The keys are gamma and mu (null unless that link is geometric), reverse, forward, cap, same_slot, penalty,
// request_cost and max_rate.
nlohmann::ordered_json to_json(const System& system);

// Reads back what to_json() wrote; only the links are required. Throws InputError that names the key.
System system_from_json(const nlohmann::json& json);

}  // namespace aoi
