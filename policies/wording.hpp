#pragma once

#include <optional>
#include <string>

#include "policies/table.hpp"

namespace aoi {

// "4 slots", or "20 ms" when the length of a slot is known.
std::string duration(int slots, std::optional<double> slot_ms);

// "after a bad slot on the forward link". It names the links that are `told` bad, and is empty if neither is.
std::string condition_words(const StateDetail& condition, const StateDetail& told);

// The AoI up to which a full table is worth showing. The solver capped the ages at the table's largest, which bends
// its choices well below that; a run hardly ever gets so far.
inline int typical_aoi_limit(const Table& table) { return (table.largest_age() + 1) / 2; }

// What a table does, as one clause for each number of updates in flight and each condition of the links that makes a
// difference, joined by "; ".
std::string describe_table(const Table& table, std::optional<double> slot_ms);

}  // namespace aoi
