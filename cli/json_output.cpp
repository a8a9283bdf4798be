#include "cli/json_output.hpp"

#include "base/version.hpp"
#include "cli/console.hpp"

namespace aoi::cli {

Json json_result(const Invocation& call) { return {{"version", version()}, {"command", call.command_line}}; }

Json json_result(const Invocation& call, const Job& job) {
  Json result = json_result(call);
  result["inputs"] = inputs_json(job);
  if (job.fit) {
    result["inputs"]["delays"] = call.settings.text("delays");
    result["slot_ms"] = job.fit->slot_ms;
  }
  return result;
}

void print_json(const Json& result) { print(result.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'); }

}  // namespace aoi::cli
