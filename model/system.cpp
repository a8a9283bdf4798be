#include "model/system.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"
#include "model/system_fields.hpp"

namespace aoi {

SameSlot parse_same_slot(std::string_view text) {
  return static_cast<SameSlot>(parse_choice(text, {"replace", "promote"}));
}

std::string to_string(SameSlot rule) { return rule == SameSlot::replace ? "replace" : "promote"; }

void validate(const System& system) {
  const Objective& objective = system.objective;
  if (system.cap) require_between("the cap", *system.cap, 1, limits::max_age);
  require_between("the request cost", objective.request_cost, 0, limits::max_request_cost);
  if (objective.max_rate) require_between("the request budget", *objective.max_rate, limits::min_request_rate, 1);
}

std::string describe(const System& system) {
  std::vector<std::string> parts;
  for (const SystemField& field : system_fields()) {
    if (field.part == SystemField::Part::rate || field.is_default(system)) continue;
    parts.push_back(field.words ? field.words(system) : fmt::format("{} {}", field.flag.name, field.text(system)));
  }
  return join(parts);
}

}  // namespace aoi
