#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/setting_error.hpp"

namespace aoi {

// What the user asked for, still as text, by flag name without the dashes ("same-slot").
// The command line and experiment files both fill one, so that both mean the same and fail alike.
class Settings {
 public:
  using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

  void add(std::string_view name, std::string value) { values_[std::string(name)].push_back(std::move(value)); }
  bool has(std::string_view name) const { return values_.contains(name); }
  const Values& values() const { return values_; }
  std::vector<std::string> all(std::string_view name) const;

  std::optional<std::string> find(std::string_view name) const {
    return has(name) ? std::optional(text(name)) : std::nullopt;
  }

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
