#include "io/system_json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"

namespace aoi {
namespace {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json rate_of(const Link& link) { return link.is_geometric() ? Json(link.rate()) : Json(); }

// The key's value, parsed from its text as a flag's would be; none if it is absent or null.
template <class Parse>
auto read(const nlohmann::json& json, const char* key, Parse parse) -> std::optional<decltype(parse(""))> {
  const auto value = json.find(key);
  if (value == json.end() || value->is_null()) return std::nullopt;
  try {
    return parse(value->is_string() ? value->get<std::string>() : value->dump());
  } catch (const InputError& error) {
    throw InputError(fmt::format("\"{}\": {}", key, error.what()));
  }
}

auto number_between(double least, double most) {
  return [=](std::string_view text) { return parse_number(text, least, most); };
}

Link read_link(const nlohmann::json& json, const char* key, const char* rate_key) {
  if (const auto link = read(json, key, Link::parse)) return *link;
  if (const auto rate = read(json, rate_key, number_between(limits::min_rate, 1))) return Link::geometric(*rate);
  throw InputError(fmt::format("\"{}\" is missing", key));
}

}  // namespace

Json to_json(const System& system) {
  return {{"gamma", rate_of(system.reverse)},
          {"mu", rate_of(system.forward)},
          {"reverse", system.reverse.text()},
          {"forward", system.forward.text()},
          {"cap", or_null(system.cap)},
          {"same_slot", to_string(system.same_slot)},
          {"penalty", system.objective.penalty.text()},
          {"request_cost", system.objective.request_cost},
          {"max_rate", or_null(system.objective.max_rate)}};
}

System system_from_json(const nlohmann::json& json) {
  const auto parse_cap = [](std::string_view text) {
    return static_cast<int>(parse_integer(text, 1, limits::max_age));
  };
  System system{read_link(json, "reverse", "gamma"), read_link(json, "forward", "mu")};
  system.cap = read(json, "cap", parse_cap);
  system.same_slot = read(json, "same_slot", parse_same_slot).value_or(SameSlot::replace);
  system.objective = {
      .penalty = read(json, "penalty", Penalty::parse).value_or(Penalty()),
      .request_cost = read(json, "request_cost", number_between(0, limits::max_request_cost)).value_or(0),
      .max_rate = read(json, "max_rate", number_between(limits::min_request_rate, 1))};
  return system;
}

}  // namespace aoi
