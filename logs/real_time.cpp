#include "logs/real_time.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "io/tables/numerals.hpp"
#include "logs/delay_log.hpp"

namespace aoi {
namespace {

std::optional<double> unit_in_ms(std::string_view word) {
  if (word == "min") return 60e3;
  if (word == "h") return 3600e3;
  const std::optional<TimeUnit> unit = to_time_unit(word);
  return unit ? std::optional(convert(1, *unit, TimeUnit::ms)) : std::nullopt;
}

struct Quantity {
  std::optional<double> number;
  std::string unit;
};

Quantity split_quantity(std::string_view text) {
  text = trim(text);
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const std::optional<Numeral> numeral = to_numeral(text.substr(0, end));
  return {numeral && !numeral->ambiguous ? to_number(numeral->plain) : std::nullopt, lowercase(trim(text.substr(end)))};
}

}  // namespace

double parse_time_ms(std::string_view text) {
  const auto [number, unit] = split_quantity(text);
  const std::optional<double> scale = unit_in_ms(unit);
  if (!number || !scale) {
    throw InputError("expected a time with its unit (s, ms, us or ns), such as 5ms, got " + in_quotes(text));
  }
  const std::optional<TimeUnit> decimal = to_time_unit(unit);
  const double ms = decimal ? convert(*number, *decimal, TimeUnit::ms) : *number * *scale;
  require_between("a time in ms", ms, 0, max_delay_ms);
  return ms;
}

double parse_rate_per_s(std::string_view text) {
  const auto [number, unit] = split_quantity(text);
  const std::optional<double> per_ms = unit == "hz"            ? 1e3
                                       : unit.starts_with('/') ? unit_in_ms(trim(std::string_view(unit).substr(1)))
                                                               : std::nullopt;
  if (!number || !per_ms) {
    throw InputError("expected a rate with its unit, such as 20/s or 6/min, got " + in_quotes(text));
  }
  const double rate = *number * (1e3 / *per_ms);
  require_between("a rate per second", rate, 1e3 / max_delay_ms, 1e9);
  return rate;
}

std::string decimal_text(double value) {
  std::string text = fmt::format("{:.9f}", value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string rounded_text(double value) {
  constexpr double rounds_up = 1 / 0.9995;  // 99.97 is 100, not 100.0
  const int decimals = value > 0 ? std::max(0, 2 - static_cast<int>(std::floor(std::log10(value * rounds_up)))) : 0;
  return fmt::format("{:.{}f}", value, decimals);
}

std::string time_text(double ms) {
  if (ms < 999.5) return fmt::format("{:.3g} ms", ms);
  return ms < 999.5e3 ? fmt::format("{:.3g} s", ms / 1e3) : fmt::format("{:.0f} min", ms / 60e3);
}

}  // namespace aoi
