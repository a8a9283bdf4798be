#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "io/tables/column.hpp"

// Counts of probes, and their numbers, as logs write them.
namespace aoi {

// "7", "1,007" or "0x1f". A signed counter's negative numbers are read as the unsigned ones, if its period is given.
std::optional<std::int64_t> to_count(std::string_view cell, DecimalMark mark = DecimalMark::point,
                                     std::int64_t signed_period = 0);

// 256 or 65,536 for a signed counter of 8 or 16 bits, and otherwise 0.
std::int64_t signed_period_of(const Column& column);

std::vector<std::int64_t> counts_in(const Column& column);

// Up or down, with gaps and a few steps the other way.
bool counts_by_ones(const std::vector<std::int64_t>& numbers);

}  // namespace aoi
