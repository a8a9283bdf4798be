#include "cli/commands/log_json.hpp"

#include <algorithm>

namespace aoi::cli {

Json log_result(const Invocation& call, const FlagGroup& group) {
  Json inputs{{"file", call.operand}};
  for (const Flag& flag : group.flags) {
    std::string key(flag.name);
    std::ranges::replace(key, '-', '_');
    inputs[key] = call.settings.has(flag.name) ? Json(call.settings.text(flag.name)) : Json();
  }
  Json result = json_result(call);
  result["inputs"] = std::move(inputs);
  return result;
}

Json skipped_json(const std::vector<Skipped>& skipped) {
  Json reasons = Json::array();
  for (const auto& [reason, rows, first_row] : skipped) {
    reasons.push_back({{"reason", reason}, {"rows", rows}, {"first_row", first_row}});
  }
  return reasons;
}

}  // namespace aoi::cli
