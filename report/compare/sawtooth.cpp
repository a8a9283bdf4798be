#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/compare/figures.hpp"
#include "sim/trace.hpp"

namespace aoi::report {
namespace {

using Shape = Layer::Shape;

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

FigureGroup sawtooth(const Job& job, const Policy& policy, double request_rate) {
  constexpr double teeth = 10;
  constexpr std::size_t most_marks = 200;
  const System& system = job.system;
  const double cycle =
      std::max({system.reverse.mean(), system.forward.mean(), request_rate > 0 ? 1 / request_rate : 0});
  const auto slots = std::llround(std::clamp(teeth * cycle, 30.0, 2e6));

  Layer age{Shape::line, "AoI", {colour::blue}, true};
  Layer requests{Shape::markers, "request", {colour::black, Marker::triangle}, true};
  const bool replaces = system.reverse_queue == Queue() && system.forward_queue == Queue();
  Layer replacements{Shape::markers, replaces ? "replacement" : "drop", {colour::vermilion, Marker::diamond}, true};
  Layer losses{Shape::markers, "loss", {colour::wine, Marker::cross}, true};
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
    if (slot.request_lost || slot.update_lost) losses.rows.push_back({time + 1, grown});
    extend(age, time, aoi);
    extend(age, time + 1, grown);
  });

  const double end = requests.rows.size() < most_marks ? static_cast<double>(slots) : requests.rows.back()[0];
  Figure figure{.name = "sawtooth",
                .x = {.label = fmt::format("Time ({})", time_unit(job)), .least = 0, .most = end * slot_length(job)},
                .y = {.label = fmt::format("AoI ({})", time_unit(job)), .least = 0},
                .layers = {age, requests, replacements, losses, deliveries}};
  for (Layer& layer : figure.layers) {
    for (Layer::Row& row : layer.rows) row = {row[0] * slot_length(job), row[1] * slot_length(job)};
  }
  std::string caption = fmt::format("The start of one simulated run of {}.",
                                    policy.name() == "optimal" ? "the optimal policy" : policy.name());
  if (!replacements.rows.empty()) {
    caption += replaces ? " A replacement is a packet that pushes another out of a buffer."
                        : " A drop is a packet that a queue gives up.";
  } else if (replaces) {
    caption += " No packet happens to be replaced in it.";
  }
  return {caption, {figure}};
}

}  // namespace aoi::report
