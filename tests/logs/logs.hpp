#pragma once

#include <map>
#include <string>

#include "base/words.hpp"
#include "logs/fit.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {

using Flags = std::map<std::string, std::string>;

inline Settings settings_of(const Flags& flags) {
  Settings settings;
  for (const auto& [name, value] : flags) settings.add(name, value);
  return settings;
}

inline Fit fit_text(std::string_view bytes, const Flags& flags = {}) {
  return fit_log(Scratch().write("log.txt", bytes), settings_of(flags));
}

inline std::string fit_error(std::string_view bytes, const Flags& flags = {}) {
  return error_of([&] { fit_text(bytes, flags); });
}

}  // namespace aoi::test
