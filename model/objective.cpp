#include "model/objective.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"

namespace aoi {
namespace {

constexpr double min_power = 0.1;

}  // namespace

Penalty Penalty::power(double exponent) {
  require_between("a penalty's power", exponent, min_power, limits::max_power);
  return exponent == 1 ? Penalty() : Penalty(Kind::power, exponent);
}

Penalty Penalty::deadline(int slots) {
  require_between("a deadline", slots, 1, limits::max_age);
  return {Kind::deadline, static_cast<double>(slots)};
}

Penalty Penalty::parse(std::string_view text) {
  const auto fields = split(text, ':');
  const auto kind = static_cast<Kind>(parse_choice(fields.front(), {"linear", "power", "deadline"}));
  if (fields.size() != (kind == Kind::linear ? 1 : 2)) {
    throw InputError("expected linear, power:K or deadline:D, got " + in_quotes(text));
  }
  if (kind == Kind::power) return power(parse_number(fields[1], min_power, limits::max_power));
  if (kind == Kind::deadline) return deadline(static_cast<int>(parse_integer(fields[1], 1, limits::max_age)));
  return {};
}

double Penalty::operator()(std::int64_t age) const {
  const auto slots = static_cast<double>(age);
  if (kind_ == Kind::power) return std::pow(slots, parameter_);
  if (kind_ == Kind::deadline) return slots > parameter_ ? 1 : 0;
  return slots;
}

std::string Penalty::text() const {
  if (kind_ == Kind::linear) return "linear";
  return fmt::format("{}:{}", kind_ == Kind::power ? "power" : "deadline", parameter_);
}

}  // namespace aoi
