#include "report/figure/bars.hpp"

#include <algorithm>

namespace aoi::report {

Figure bar_figure(std::string label, const std::vector<Bar>& bars) {
  const auto count = static_cast<double>(bars.size());
  Figure figure{.x = {.label = std::move(label)}, .y = {.least = -0.6, .most = count - 0.4}};
  if (std::ranges::none_of(bars, [](const Bar& bar) { return bar.exact < 0; })) figure.x.least = 0;

  Layer simulated{Layer::Shape::x_intervals, "simulated", {colour::black, Marker::circle}};
  for (const Bar& bar : std::vector(bars.rbegin(), bars.rend())) {
    const auto y = static_cast<double>(figure.y.names.size());
    figure.y.names.push_back(bar.name + (std::isinf(std::isnan(bar.exact) ? bar.simulated : bar.exact) ? " (unbounded)"
                                         : bar.keeps_budget                                            ? ""
                                                            : " (over budget)"));
    const Style style = bar.keeps_budget ? bar.style : Style{colour::pale};
    figure.layers.push_back({Layer::Shape::bars, bar.name, style, false, {{0, bar.exact, y - 0.3, y + 0.3}}});

    simulated.rows.push_back({bar.simulated, y, bar.low, bar.high});
  }
  figure.layers.push_back(simulated);
  return figure;
}

}  // namespace aoi::report
