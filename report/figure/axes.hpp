#pragma once

#include <string>

#include "report/figure/figure.hpp"

namespace aoi::report {

inline constexpr std::size_t longest_name = 26;  // of a category, or in a legend

// Whether the row is finite, and has a place on any logarithmic axis.
bool can_draw(const Figure& figure, const Layer::Row& row);

// gnuplot's commands for the label, range and tics of the axis 'x' or 'y'.
std::string axis_commands(char letter, const Figure& figure);

}  // namespace aoi::report
