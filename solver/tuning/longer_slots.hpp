#pragma once

#include "model/system.hpp"

namespace aoi {

// Nearly the same system and objective, with `factor` slots taken as one. Delays keep their means, unless they
// would be under a slot. Only for geometric links: on others, long slots favour the rules that send most.
System in_longer_slots(const System& system, int factor);

// The largest factor that leaves a round trip, the cap and a deadline each about a dozen slots.
double longest_faithful_slot(const System& system);

}  // namespace aoi
