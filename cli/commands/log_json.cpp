#include "cli/commands/log_json.hpp"

namespace aoi::cli {

Json log_result(const Invocation& call, const FlagGroup& group, const Json& found) {
  Json inputs{{"file", call.operand}};
  for (const Flag& flag : group.flags) {
    inputs[key_name(flag.name)] = or_null(call.settings.find(flag.name));
  }
  Json result = json_result(call);
  result["inputs"] = std::move(inputs);
  result.update(found);
  return result;
}

}  // namespace aoi::cli
