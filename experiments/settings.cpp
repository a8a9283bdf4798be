#include "experiments/settings.hpp"

#include "base/numbers.hpp"

namespace aoi {

std::vector<std::string> Settings::all(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::vector<std::string>{} : found->second;
}

const std::string& Settings::text(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) throw SettingError(name, "is required");
  return found->second.front();
}

double Settings::number(std::string_view name, double least, double most) const {
  return read(name, [&](std::string_view value) { return parse_number(value, least, most); });
}

int Settings::integer(std::string_view name, int least, int most) const {
  return static_cast<int>(read(name, [&](std::string_view value) { return parse_integer(value, least, most); }));
}

}  // namespace aoi
