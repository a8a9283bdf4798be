#pragma once

#include <string>
#include <string_view>

// Times and rates with their units, as users type and read them.
namespace aoi {

// "30ms", "1.5 s" or "2min", from 0 to max_delay_ms. Throws InputError.
double parse_time_ms(std::string_view text);

// "20/s", "6/min" or "50Hz". Throws InputError.
double parse_rate_per_s(std::string_view text);

// With every digit to the ninth decimal, and no exponent: "0.00025", "30".
std::string decimal_text(double value);

// To three digits or to a whole number, and no exponent: "0.125", "48.0", "1096".
std::string rounded_text(double value);

// To three digits, in a unit that suits it: "48.7 ms", "2.5 s", "20 min".
std::string time_text(double ms);

}  // namespace aoi
