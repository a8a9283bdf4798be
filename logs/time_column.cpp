#include "logs/time_column.hpp"

#include <cmath>

#include "base/words.hpp"
#include "logs/reading.hpp"

namespace aoi {

TimeColumn::TimeColumn(const Records& records, std::size_t index, std::optional<TimeUnit> unit,
                       std::vector<std::string>& warnings)
    : records_(records), index_(index) {
  const Column& column = records.columns()[index];
  form_ = has_times_of_day(column) ? Form::times_of_day : column.holds_dates ? Form::dates : Form::numbers;
  const std::optional<Numeral> first = to_numeral(column.example);
  unit_ = holds_dates() ? TimeUnit::s : first && first->unit ? first->unit : find_unit(column, unit, warnings);
  warn_of_decimal_mark(records, index, unit_, warnings);
}

std::optional<Instant> TimeColumn::read(std::optional<TimeUnit> target, std::optional<Instant> near) {
  const std::string_view cell = records_.cell(index_);
  if (form_ == Form::times_of_day) {
    constexpr std::int64_t day = 86'400;
    std::optional<Instant> time = to_time_of_day(find_time_of_day(cell));
    if (!near) near = last_;
    if (time && near) time->whole += day * std::llround((*near - *time) / day);
    if (time) last_ = time;
    return time;
  }
  if (form_ == Form::dates) {
    const std::optional<DateTime> time = to_date_time(cell);
    if (time) (time->has_zone ? has_zones_ : lacks_zones_) = true;
    return time ? std::optional(time->seconds) : std::nullopt;
  }
  const auto shift = [&](std::optional<TimeUnit> from) {
    return from && target ? static_cast<int>(*from) - static_cast<int>(*target) : 0;
  };
  if (records_.columns()[index_].is_plain(cell)) {
    if (const auto time = to_instant(cell, shift(unit_))) return time;
  }
  const std::optional<Numeral> numeral = records_.numeral(index_);
  if (!numeral) return std::nullopt;
  if (const auto time = to_instant(numeral->plain, shift(numeral->unit ? numeral->unit : unit_))) return time;
  records_.fail(in_quotes(cell) + " is past the limit of 9.2e18 for a time");
}

}  // namespace aoi
