#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/figure/style.hpp"

namespace aoi::report {

struct Axis {
  std::string label{};  // with the unit
  bool log = false;
  std::optional<double> least{};
  std::optional<double> most{};
  std::vector<std::string> names{};  // for an axis of categories, which lie at 0, 1, 2, ...
};

// Marks of one kind and style.
struct Layer {
  enum class Shape {
    line,         // x, y; a row that is not finite breaks it
    markers,      // x, y
    x_intervals,  // x, y, x low, x high
    y_intervals,  // x, y, y low, y high
    boxes,        // left, right, bottom, top
    bars,         // likewise, but pale enough for marks to show on them
    heat,         // left, right, bottom, top, value
    numbers,      // x, y, value
  };
  using Row = std::vector<double>;

  Shape shape;
  std::string name;  // heads its block of the data file
  Style style{};
  bool in_legend = false;
  std::vector<Row> rows{};
};

struct Figure {
  std::string name{};  // of its files; see file_name()
  std::string title{};
  Axis x{};
  Axis y{};
  std::string heat_label{};
  std::vector<Layer> layers{};
  std::string svg{};  // once drawn
};

// Figures that share a caption.
struct FigureGroup {
  std::string caption;
  std::vector<Figure> panels;
};

}  // namespace aoi::report
