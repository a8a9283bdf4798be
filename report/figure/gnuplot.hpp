#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace aoi::report {

// The message is a line for the user, with the remedy.
class GnuplotError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A string literal in which gnuplot finds no command, macro or markup, whatever the text.
std::string gnuplot_string(std::string_view text);

// Runs the gnuplot on the PATH, with no shell and no start-up file, and returns its standard output.
std::string run_gnuplot(std::string_view script);

}  // namespace aoi::report
