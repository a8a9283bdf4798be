#include "report/advice/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "logs/real_time.hpp"

namespace aoi::report {
namespace {

using Shape = Layer::Shape;

Layer::Row with_range(const Prediction& row) {
  return {row.requests_per_s, row.average_aoi_ms, row.low_ms, row.high_ms};
}

// The probes that were sent in one column of the figure.
struct Slice {
  double shortest_ms = INFINITY;
  double longest_ms = 0;
  bool has_loss = false;
};

Layer tail_line(std::string name, const Prediction& row, Style style) {
  constexpr double rarest_share = 1e-4;
  Layer line{Shape::line, std::move(name), style, true};
  // A straight piece of the tail is a curve on a log scale, so the tail's own points are not enough.
  constexpr int steps = 300;
  const double oldest_ms = row.tail.quantile_ms(1 - rarest_share);
  for (int step = 0; step <= steps; ++step) {
    const double age_ms = oldest_ms * step / steps;
    line.rows.push_back({age_ms, row.tail.share_above(age_ms)});
  }
  for (const auto [age_ms, share] : row.tail.points) {
    if (age_ms < oldest_ms) line.rows.push_back({age_ms, share});
  }
  std::ranges::sort(line.rows);
  return line;
}

}  // namespace

FigureGroup aoi_by_rate(const AdviseOptions& options, const PollingAdvice& advice) {
  Layer supported{Shape::line, "supported", {colour::blue, Marker::circle}, true};
  Layer unproven{Shape::line, "unproven", {colour::vermilion, Marker::open_circle, Dash::dashed}, true};
  Layer supported_ranges{Shape::y_intervals, "supported, with ranges", supported.style};
  Layer unproven_ranges{Shape::y_intervals, "unproven, with ranges", {colour::vermilion, Marker::open_circle}};
  Layer asked{Shape::y_intervals, "asked for", {colour::pink, Marker::diamond}, true};
  const AdvisedRule* slower = nullptr;
  for (const AdvisedRule& row : advice.rules) {
    (row.asked ? asked : row.supported ? supported_ranges : unproven_ranges).rows.push_back(with_range(row));
    if (row.asked) continue;
    if (const AdvisedRule* from = std::exchange(slower, &row)) {
      std::vector<Layer::Row>& line = (from->supported && row.supported ? supported : unproven).rows;
      line.insert(line.end(),
                  {{from->requests_per_s, from->average_aoi_ms}, {row.requests_per_s, row.average_aoi_ms}, {NAN, NAN}});
    }
  }
  const Layer chosen{Shape::markers,
                     advice.meets_target ? "recommended" : "nearest",
                     {colour::black, Marker::square},
                     true,
                     {{advice.recommended.requests_per_s, advice.recommended.average_aoi_ms}}};
  Figure figure{.name = "aoi-by-rate",
                .x = {.label = "Requests a second", .log = true},
                .y = {.label = "Average AoI (ms)", .least = 0},
                .layers = {chosen, supported, unproven, supported_ranges, unproven_ranges, asked}};
  if (options.target_ms) {
    figure.layers.push_back({Shape::line,
                             "target",
                             {colour::grey, Marker::none, Dash::dotted},
                             true,
                             {{advice.rules.front().requests_per_s, *options.target_ms},
                              {advice.rules.back().requests_per_s, *options.target_ms}}});
  }
  return {
      "The best rule at each rate, with its likely range. The unproven ones hold only if the path bears their load.",
      {figure}};
}

FigureGroup log_over_time(const ProbeLog& log) {
  constexpr std::size_t most_slices = 600;
  std::vector<Slice> slices(std::min(most_slices, log.probes.size()));
  const double width_ms = log.duration_ms() / static_cast<double>(slices.size());
  double longest_ms = 0;
  for (const Probe& probe : log.probes) {
    Slice& slice = slices[std::min(slices.size() - 1, static_cast<std::size_t>(std::lround(probe.sent_ms / width_ms)))];
    slice.has_loss = slice.has_loss || probe.lost;
    if (probe.lost) continue;
    slice.shortest_ms = std::min(slice.shortest_ms, probe.round_trip_ms());
    slice.longest_ms = std::max(slice.longest_ms, probe.round_trip_ms());
    longest_ms = std::max(longest_ms, slice.longest_ms);
  }

  Layer round_trips{Shape::line, "round trip", {colour::blue}, true};
  Layer losses{Shape::boxes, "lost probes", {colour::vermilion}, true};
  for (std::size_t i = 0; i < slices.size(); ++i) {
    const double seconds = static_cast<double>(i) * width_ms / 1e3;
    const auto [shortest, longest, has_loss] = slices[i];
    if (has_loss) losses.rows.push_back({seconds, seconds + width_ms / 1e3, 1.04 * longest_ms, 1.1 * longest_ms});
    if (shortest <= longest) round_trips.rows.push_back({seconds, shortest});
    if (shortest < longest) round_trips.rows.push_back({seconds, longest});
    if (shortest > longest && has_loss) round_trips.rows.push_back({NAN, NAN});
  }
  const Figure figure{.name = "log",
                      .x = {.label = "Time (s)", .least = 0, .most = log.duration_ms() / 1e3},
                      .y = {.label = "Round trip (ms)", .least = 0},
                      .layers = {round_trips, losses}};
  return {slices.size() == log.probes.size()
              ? "The log, probe by probe."
              : fmt::format(
                    "The log: the shortest and longest round trip in each {}, and whether any probe was lost in it.",
                    time_text(width_ms)),
          {figure}};
}

FigureGroup advice_tails(const AdviseOptions& options, const PollingAdvice& advice) {
  const AdvisedRule& chosen = advice.recommended;
  Figure figure{.name = "tail",
                .x = {.label = "Age (ms)", .least = 0},
                .y = {.label = "Share of time with a higher AoI", .log = true, .most = 1},
                .layers = {tail_line(advice.meets_target ? "recommended" : "nearest", chosen, {colour::black})}};
  const auto add = [&](const AdvisedRule& row, Style style) {
    const std::string name = rounded_text(row.requests_per_s) + " a second" + (row.supported ? "" : ", unproven");
    if (row.rule != chosen.rule) figure.layers.push_back(tail_line(name, row, style));
  };
  const auto slower = std::ranges::find_if(advice.rules.rbegin(), advice.rules.rend(), [&](const AdvisedRule& row) {
    return row.requests_per_s <= chosen.requests_per_s / 2;
  });
  if (slower != advice.rules.rend()) add(*slower, {colour::blue, Marker::none, Dash::dash_dot});
  add(advice.rules.back(), {colour::vermilion, Marker::none, Dash::dashed});
  if (const std::optional<double> deadline = options.deadline_ms) {
    figure.layers.push_back({Shape::line,
                             "deadline",
                             {colour::grey, Marker::none, Dash::dotted},
                             true,
                             {{*deadline, 1e-4}, {*deadline, 1}}});
  }
  return {"The tail of the AoI under some rules of the table. It ends where the log's longest delays and outages do.",
          {figure}};
}

}  // namespace aoi::report
