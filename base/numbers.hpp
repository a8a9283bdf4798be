#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

// The one checked way from text to a number. Whatever the locale, the decimal mark is a point.
namespace aoi {

// The finite number that is all of the text, if it is one.
std::optional<double> to_number(std::string_view text);

// These throw InputError, with the text and the range in the message.
double parse_number(std::string_view text, double least, double most);
std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most);  // accepts 1e9
std::uint64_t parse_seed(std::string_view text);

// Throws InputError unless least <= value <= most, which also rules out NaN.
void require_between(std::string_view what, double value, double least, double most);

}  // namespace aoi
