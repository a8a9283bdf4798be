#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/tables/table_reader.hpp"

namespace aoi {

// A column of ISO 8601 times, or of numbers.
class TimeColumn {
 public:
  TimeColumn(const TableReader& table, std::size_t index, std::optional<TimeUnit> unit,
             std::vector<std::string>& warnings);

  std::optional<TimeUnit> unit() const { return unit_; }
  bool holds_dates() const { return column_.holds_dates; }
  bool is_missing() const { return aoi::is_missing(table_.cell(index_)); }
  bool has_zones() const { return has_zones_; }
  bool lacks_zones() const { return lacks_zones_; }

  // The row's time in `target`, or as it stands if either unit is unknown. Dates are always in seconds.
  std::optional<Instant> read(std::optional<TimeUnit> target);

 private:
  const TableReader& table_;
  std::size_t index_;
  const Column& column_;
  std::optional<TimeUnit> unit_;
  bool has_zones_ = false;
  bool lacks_zones_ = false;
};

}  // namespace aoi
