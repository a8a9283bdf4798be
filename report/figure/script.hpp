#pragma once

#include <string>
#include <string_view>

#include "report/figure/figure.hpp"

// A figure in gnuplot's language.
namespace aoi::report {

enum class Format { svg, pdf };

// Whether any layer has a row that can be drawn.
bool has_marks(const Figure& figure);

// A block for each layer that has marks.
std::string data_file(const Figure& figure);

// The script that users keep: it draws NAME.svg and NAME.pdf from NAME.dat.
std::string script_file(const Figure& figure);

// How script_file() starts for a figure of this name.
std::string script_heading(std::string_view name);

// The same drawing with the data inside, to standard output. It touches no file.
std::string piped_script(const Figure& figure, Format format);

}  // namespace aoi::report
