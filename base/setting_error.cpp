#include "base/setting_error.hpp"

#include <fmt/format.h>

namespace aoi {

SettingError::SettingError(std::string_view setting, std::string_view problem)
    : InputError(fmt::format("--{}: {}", setting, problem)), name(setting), reason(problem) {
  for (auto flag = reason.find(" --"); flag != std::string::npos; flag = reason.find(" --")) reason.erase(flag + 1, 2);
}

}  // namespace aoi
