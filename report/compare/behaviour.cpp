#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/words.hpp"
#include "policies/table_policy.hpp"
#include "report/compare/figures.hpp"
#include "report/page/text.hpp"
#include "sim/trace.hpp"
#include "solver/evaluate.hpp"

namespace aoi::report {
namespace {

using Shape = Layer::Shape;
using TableRow = Table::Rows::value_type;

// With elapsed times a table has thousands of rows; a few of those with no request in flight give the picture.
std::vector<const TableRow*> shown_rows(const Table& table) {
  constexpr std::size_t most_elapsed_times = 6;
  const bool has_timers = table.largest().request_elapsed > 0 || table.largest().update_elapsed > 0;
  std::map<std::pair<int, int>, std::vector<const TableRow*>> groups;
  for (const TableRow& row : table.rows()) {
    if (!has_timers || row.first.requests == 0) groups[{row.first.requests, row.first.updates}].push_back(&row);
  }
  std::vector<const TableRow*> shown;
  for (const auto& [occupancy, rows] : groups) {
    for (const std::size_t index : spread(rows.size(), most_elapsed_times)) shown.push_back(rows[index]);
  }
  return shown;
}

// Drops the vertex before this one if the line runs straight through it.
void extend(Layer& line, double x, double y) {
  std::vector<Layer::Row>& rows = line.rows;
  if (rows.size() >= 2) {
    const Layer::Row& first = rows[rows.size() - 2];
    const Layer::Row& middle = rows.back();
    if ((middle[0] - first[0]) * (y - first[1]) == (middle[1] - first[1]) * (x - first[0])) rows.pop_back();
  }
  rows.push_back({x, y});
}

}  // namespace

FigureGroup policy_map(const Job& job, const Policy& policy) {
  const Table& table = *table_of(policy);
  const std::vector<const TableRow*> rows = shown_rows(table);
  const bool by_elapsed = table.largest().update_elapsed > 0;
  double oldest = 6;
  for (const TableRow* row : rows)
    oldest = std::max({oldest, 1.4 * row->second.back().first + 2, 1.1 * row->first.update_elapsed});
  if (job.system.cap) oldest = std::min<double>(oldest, *job.system.cap);

  const double slot = slot_length(job);
  const double right_edge = (std::ceil(oldest) + 0.5) * slot;
  Figure figure{.name = "policy-map",
                .x = {.label = fmt::format("Age of the newest sample ({})", time_unit(job)),
                      .least = -slot / 2,
                      .most = right_edge},
                .y = {.label = by_elapsed ? "Updates in flight, time in service" : "Requests, updates in flight",
                      .least = -0.5,
                      .most = static_cast<double>(rows.size()) - 0.5}};
  Layer idle{Shape::boxes, "idle", {colour::pale}, true};
  Layer send{Shape::boxes, "send", {colour::blue}, true};
  Layer toss{Shape::boxes, "at random", {colour::orange}, true};
  for (const TableRow* row : rows) {
    const auto& [key, runs] = *row;
    const auto y = static_cast<double>(figure.y.names.size());
    figure.y.names.push_back(
        !by_elapsed        ? fmt::format("{}, {}", key.requests, key.updates)
        : key.updates == 0 ? "0"
                           : fmt::format("{}, {:.4g} {}", key.updates, key.update_elapsed * slot, time_unit(job)));
    // An update in service is at least as old as its service, and one that waits behind it is no older.
    const int youngest = key.updates == 0 ? 1 : key.updates == 1 ? key.update_elapsed : 0;
    const double end = by_elapsed && key.updates == 2 ? (key.update_elapsed + 0.5) * slot : right_edge;
    for (const Table::Run& run : runs) {
      const double left = (std::max(youngest, run.first) - 0.5) * slot;
      const double right = run.last == table.largest_age() ? end : std::min(end, (run.last + 0.5) * slot);
      Layer& layer = run.send == 0 ? idle : run.send == 1 ? send : toss;
      if (left < right) layer.rows.push_back({left, right, y - 0.42, y + 0.42});
    }
  }
  figure.layers = {idle, send, toss};
  return {fmt::format("What the optimal policy does in each state{}. The newest sample is the one in the sampler's "
                      "buffer, else in its server, else at the sink. Blank states cannot occur.",
                      job.system.is_geometric() ? "" : " with no request in flight"),
          {figure}};
}

FigureGroup sawtooth(const Job& job, const Policy& policy) {
  constexpr double teeth = 10;
  constexpr std::size_t most_marks = 200;
  const System& system = job.system;
  const double request_rate = evaluate(system, policy, {.distribution = false}).request_rate;
  const double cycle =
      std::max({system.reverse.mean(), system.forward.mean(), request_rate > 0 ? 1 / request_rate : 0});
  const auto slots = std::llround(std::clamp(teeth * cycle, 30.0, 2e6));

  Layer age{Shape::line, "AoI", {colour::blue}, true};
  Layer requests{Shape::markers, "request", {colour::black, Marker::triangle}, true};
  Layer replacements{Shape::markers, "replacement", {colour::vermilion, Marker::diamond}, true};
  Layer deliveries{Shape::markers, "delivery", {colour::green, Marker::circle}, true};
  bool has_landed = false;
  trace(system, policy, {.seed = job.options.simulate.seed}, slots, [&](const TracedSlot& slot) {
    const auto time = static_cast<double>(slot.slot);
    const double aoi = slot.state.aoi;
    const double grown = aoi + (slot.state.aoi == system.cap ? 0 : 1);
    if (std::exchange(has_landed, slot.delivered)) deliveries.rows.push_back({time, aoi});
    if (slot.sent && requests.rows.size() < most_marks) requests.rows.push_back({time, 0});
    if (slot.request_replaced) replacements.rows.push_back({time, aoi});
    if (slot.update_replaced) replacements.rows.push_back({time + 1, grown});
    extend(age, time, aoi);
    extend(age, time + 1, grown);
  });

  const double end = requests.rows.size() < most_marks ? static_cast<double>(slots) : requests.rows.back()[0];
  Figure figure{.name = "sawtooth",
                .x = {.label = fmt::format("Time ({})", time_unit(job)), .least = 0, .most = end * slot_length(job)},
                .y = {.label = fmt::format("AoI ({})", time_unit(job)), .least = 0},
                .layers = {age, requests, replacements, deliveries}};
  for (Layer& layer : figure.layers) {
    for (Layer::Row& row : layer.rows) row = {row[0] * slot_length(job), row[1] * slot_length(job)};
  }
  return {fmt::format("The start of one simulated run of the optimal policy. {}",
                      replacements.rows.empty() ? "No packet happens to be replaced in it."
                                                : "A replacement is a packet that pushes another out of a buffer."),
          {figure}};
}

}  // namespace aoi::report
