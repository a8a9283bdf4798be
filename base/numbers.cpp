#include "base/numbers.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "base/error.hpp"
#include "base/words.hpp"

namespace aoi {
namespace {

template <class Number>
std::optional<Number> read_all(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace

std::optional<double> to_number(std::string_view text) {
  const auto value = read_all<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

double parse_number(std::string_view text, double least, double most) {
  const auto value = to_number(text);
  if (!value || *value < least || *value > most) {
    throw InputError(fmt::format("expected a number from {:g} to {:g}, got {}", least, most, in_quotes(text)));
  }
  return *value;
}

std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most) {
  constexpr double largest_exact = 0x1p53;
  auto value = read_all<std::int64_t>(text);
  if (!value) {
    const auto real = to_number(text);
    if (real && *real == std::floor(*real) && std::abs(*real) <= largest_exact) value = std::llround(*real);
  }
  if (!value || *value < least || *value > most) {
    throw InputError(fmt::format("expected a whole number from {} to {}, got {}", least, most, in_quotes(text)));
  }
  return *value;
}

std::uint64_t parse_seed(std::string_view text) {
  if (const auto seed = read_all<std::uint64_t>(text)) return *seed;
  return parse_integer(text, 0, INT64_MAX);
}

void require_between(std::string_view what, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw InputError(fmt::format("{} must be from {:g} to {:g}, got {}", what, least, most, value));
}

}  // namespace aoi
