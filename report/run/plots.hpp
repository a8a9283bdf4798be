#pragma once

#include "report/figure/figure.hpp"
#include "report/run/results.hpp"

namespace aoi::report {

// The figures that a plot of an experiment file asks for.
FigureGroup make_figures(const Results& results, const sweep::Plot& plot);

}  // namespace aoi::report
