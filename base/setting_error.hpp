#pragma once

#include <string>
#include <string_view>

#include "base/error.hpp"

namespace aoi {

// A setting's value cannot be used. what() names it as a flag; an experiment file names it by key and line instead.
class SettingError : public InputError {
 public:
  SettingError(std::string_view setting, std::string_view problem);

  std::string name;    // the flag's, without the dashes
  std::string reason;  // the message without the name, and with no dashes before other settings
};

}  // namespace aoi
