#include "experiments/trace_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/atomic_file.hpp"
#include "model/state_columns.hpp"
#include "sim/trace.hpp"

namespace aoi {
namespace {

StateColumns extras_of(const System& system) {
  StateColumns extras = extra_columns();
  std::erase_if(extras, [&](const StateColumn* column) { return !column->matters_in(system); });
  return extras;
}

std::int64_t rows_to_trace(const SimulateOptions& options) {
  constexpr std::int64_t usual_rows = 10'000;
  constexpr std::int64_t most_rows = 1'000'000;
  return std::min(most_rows, options.slots.value_or(usual_rows));
}

}  // namespace

NumberTable trace_numbers(const System& system, const Policy& policy, const SimulateOptions& options) {
  const StateColumns extras = extras_of(system);
  NumberTable table{{"slot"}};
  table.add_names(full_columns());
  table.names.emplace_back("action");
  table.add_names(extras);
  if (system.loses()) table.names.insert(table.names.end(), {"request_lost", "update_lost"});
  trace(system, policy, options, rows_to_trace(options), [&](const TracedSlot& slot) {
    table.cells.push_back(static_cast<double>(slot.slot));
    table.add_cells(full_columns(), slot.state);
    table.cells.push_back(slot.sent);
    table.add_cells(extras, slot.state);
    if (!system.loses()) return;
    for (const bool lost : {slot.request_lost, slot.update_lost}) table.cells.push_back(lost);
  });
  return table;
}

void save_trace(const std::filesystem::path& path, const System& system, const Policy& policy,
                const SimulateOptions& options) {
  const StateColumns extras = extras_of(system);
  AtomicFile file(path);
  file.write(fmt::format("slot,{},action{}{}{}\n", csv_header(full_columns()), extras.empty() ? "" : ",",
                         csv_header(extras), system.loses() ? ",request_lost,update_lost" : ""));
  trace(system, policy, options, rows_to_trace(options), [&](const TracedSlot& slot) {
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
