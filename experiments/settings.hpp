#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace aoi {

// A setting's value cannot be used. what() names it as a flag; an experiment file names it by key and line instead.
class SettingError : public InputError {
 public:
  SettingError(std::string_view setting, std::string_view problem);

  std::string name;    // as in Settings
  std::string reason;  // the message without the name, and with no dashes before other settings
};

// What the user asked for, still as text, by flag name without the dashes ("same-slot").
// The command line and experiment files both fill one, so that both mean the same and fail alike.
class Settings {
 public:
  using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

  void add(std::string_view name, std::string value) { values_[std::string(name)].push_back(std::move(value)); }
  bool has(std::string_view name) const { return values_.contains(name); }
  const Values& values() const { return values_; }
  std::vector<std::string> all(std::string_view name) const;

  // The first value. Throws SettingError if there is none.
  const std::string& text(std::string_view name) const;

  // parse(text(name)), with any InputError blamed on the setting.
  template <class Parse>
  auto read(std::string_view name, Parse parse) const {
    const std::string& value = text(name);
    try {
      return parse(value);
    } catch (const InputError& error) {
      throw SettingError(name, error.what());
    }
  }

  double number(std::string_view name, double least, double most) const;
  int integer(std::string_view name, int least, int most) const;

 private:
  Values values_;
};

}  // namespace aoi
