#include "model/system.hpp"

#include <fmt/core.h>

#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"

namespace aoi {
namespace {

std::string describe(const Link& link, std::string_view rate_name, std::string_view link_name) {
  constexpr std::size_t longest_text = 32;
  if (link.is_geometric()) return fmt::format("{} {}", rate_name, link.rate());
  if (link.text().size() <= longest_text) return fmt::format("{} {}", link_name, link.text());
  return fmt::format("{} mean {:.4g} slots (at most {})", link_name, link.mean(), link.pmf().size());
}

}  // namespace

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
  const Objective& objective = system.objective;
  std::vector<std::string> parts{describe(system.reverse, "gamma", "reverse"),
                                 describe(system.forward, "mu", "forward")};
  if (system.cap) parts.push_back(fmt::format("cap {}", *system.cap));
  if (system.same_slot == SameSlot::promote) parts.emplace_back("same-slot promote");
  if (objective.penalty != Penalty()) parts.push_back("penalty " + objective.penalty.text());
  if (objective.request_cost > 0) parts.push_back(fmt::format("request cost {}", objective.request_cost));
  if (objective.max_rate) parts.push_back(fmt::format("at most {} requests per slot", *objective.max_rate));
  return join(parts);
}

}  // namespace aoi
