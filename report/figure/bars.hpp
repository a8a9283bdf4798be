#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "report/figure/figure.hpp"

namespace aoi::report {

struct Bar {
  std::string name;
  Style style;
  double exact = 0;
  double simulated = NAN;
  double low = NAN;
  double high = NAN;
  bool keeps_budget = true;
};

// Policies side by side, from the top down: a bar for the exact value, and an interval for the simulated one.
Figure bar_figure(std::string label, const std::vector<Bar>& bars);

}  // namespace aoi::report
