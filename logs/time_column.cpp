#include "logs/time_column.hpp"

#include "base/words.hpp"
#include "logs/reading.hpp"

namespace aoi {

TimeColumn::TimeColumn(const TableReader& table, std::size_t index, std::optional<TimeUnit> unit,
                       std::vector<std::string>& warnings)
    : table_(table), index_(index), column_(table.columns()[index]) {
  const std::optional<Numeral> first = to_numeral(column_.example);
  unit_ = column_.holds_dates ? TimeUnit::s : first && first->unit ? first->unit : find_unit(column_, unit, warnings);
}

std::optional<Instant> TimeColumn::read(std::optional<TimeUnit> target) {
  const std::string_view cell = table_.cell(index_);
  if (column_.holds_dates) {
    const std::optional<DateTime> time = to_date_time(cell);
    if (time) (time->has_zone ? has_zones_ : lacks_zones_) = true;
    return time ? std::optional(time->seconds) : std::nullopt;
  }
  const auto shift = [&](std::optional<TimeUnit> from) {
    return from && target ? static_cast<int>(*from) - static_cast<int>(*target) : 0;
  };
  if (column_.mark != DecimalMark::comma) {
    if (const auto time = to_instant(cell, shift(unit_))) return time;
  }
  const std::optional<Numeral> numeral = table_.numeral(index_);
  if (!numeral) return std::nullopt;
  if (const auto time = to_instant(numeral->plain, shift(numeral->unit ? numeral->unit : unit_))) return time;
  table_.fail(in_quotes(cell) + " is past the limit of 9.2e18 for a time");
}

}  // namespace aoi
