#include "experiments/trace_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/atomic_file.hpp"
#include "model/state_columns.hpp"
#include "sim/trace.hpp"

namespace aoi {

void save_trace(const std::filesystem::path& path, const System& system, const Policy& policy,
                const SimulateOptions& options) {
  constexpr std::int64_t usual_rows = 10'000;
  constexpr std::int64_t most_rows = 1'000'000;
  StateColumns extras = extra_columns();
  std::erase_if(extras, [&](const StateColumn* column) { return !column->matters_in(system); });

  AtomicFile file(path);
  file.write(fmt::format("slot,{},action{}{}{}\n", csv_header(full_columns()), extras.empty() ? "" : ",",
                         csv_header(extras), system.loses() ? ",request_lost,update_lost" : ""));
  trace(system, policy, options, std::min(most_rows, options.slots.value_or(usual_rows)), [&](const TracedSlot& slot) {
    std::string row = std::to_string(slot.slot);
    for (const StateColumn* column : full_columns()) row.append(",").append(column->text(slot.state));
    row += slot.sent ? ",1" : ",0";
    for (const StateColumn* column : extras) row.append(",").append(column->text(slot.state));
    if (system.loses()) row += fmt::format(",{:d},{:d}", slot.request_lost, slot.update_lost);
    file.write(row + '\n');
  });
  file.commit();
}

}  // namespace aoi
