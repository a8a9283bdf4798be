#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "base/words.hpp"
#include "logs/fit.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {

inline std::string table_of(const std::vector<double>& round_trips) {
  std::string text = "rtt_ms\n";
  for (const double ms : round_trips) text += fmt::format("{}\n", ms);
  return text;
}

inline Fit fit_text(std::string_view bytes, const FitOptions& options = {}) {
  return fit_log(Scratch().write("log.txt", bytes), options);
}

inline std::string fit_error(std::string_view bytes, const FitOptions& options = {}) {
  return error_of([&] { fit_text(bytes, options); });
}

}  // namespace aoi::test
