#pragma once

#include <nlohmann/json_fwd.hpp>

#include "model/system.hpp"

namespace aoi {

// A key for each of system_fields(). It is null where the system has no such value, as with the rate of a link that
// is not geometric.
nlohmann::ordered_json to_json(const System& system);

// Reads back what to_json() wrote; only the links are required. Throws InputError that names the key.
System system_from_json(const nlohmann::json& json);

}  // namespace aoi
