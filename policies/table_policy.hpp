#pragma once

#include <string>

#include "model/system.hpp"
#include "policies/policy.hpp"
#include "policies/table.hpp"

namespace aoi {

// The sink is enough for a table that sends only when nothing is in flight, if no packet is lost unseen; any other
// must see everything.
Sees view_needed(const Table& table, const System& system);

// The policy that follows a table. `sees` is everything, or what view_needed() allows.
Policy table_policy(std::string name, Table table, Sees sees = Sees::everything);

// The table of a policy that was solved, loaded or given as thresholds; null for any other.
const Table* table_of(const Policy& policy);

// The reduced table of a threshold rule.
Table threshold_table(const Thresholds& thresholds);

}  // namespace aoi
