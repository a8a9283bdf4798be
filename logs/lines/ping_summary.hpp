#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace aoi {

// What one line of a program's closing figures says. The figures may take several lines.
struct PingSummary {
  std::optional<std::int64_t> sent{};
  std::optional<std::int64_t> received{};
  std::string_view mean{};              // as it is written, which shows how far it was rounded; in ms if it has no unit
  std::optional<double> duration_ms{};  // from the first probe to the last

  bool is_empty() const { return !sent && !received && mean.empty() && !duration_ms; }
};

PingSummary parse_summary(std::string_view line);

}  // namespace aoi
