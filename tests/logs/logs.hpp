#pragma once

#include <string>

#include "base/words.hpp"
#include "logs/fit.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {

inline Fit fit_text(std::string_view bytes, const FitOptions& options = {}) {
  return fit_log(Scratch().write("log.txt", bytes), options);
}

inline std::string fit_error(std::string_view bytes, const FitOptions& options = {}) {
  return error_of([&] { fit_text(bytes, options); });
}

}  // namespace aoi::test
