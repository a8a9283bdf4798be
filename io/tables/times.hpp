#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace aoi {

// Each value is the unit's power of ten, in seconds.
enum class TimeUnit { ns = -9, us = -6, ms = -3, s = 0 };

std::optional<TimeUnit> to_time_unit(std::string_view word);  // "ms", "(msec)", "µs", "Seconds"
TimeUnit parse_time_unit(std::string_view word);              // throws InputError
std::string to_string(TimeUnit unit);
double convert(double time, TimeUnit from, TimeUnit to);

// A point in time. It has two parts because a double cannot hold epoch nanoseconds.
struct Instant {
  std::int64_t whole = 0;
  double fraction = 0;  // from 0 up to 1

  auto operator<=>(const Instant&) const = default;
  double operator-(const Instant& earlier) const;
};

// The number times 10^shift, with every digit kept. None if the text is no plain number, or is beyond 9.2e18.
std::optional<Instant> to_instant(std::string_view number, int shift = 0);

struct DateTime {
  Instant seconds;  // since 1970; a time with no zone counts as UTC
  bool has_zone = false;
};

// An ISO 8601 date and time, such as "2024-03-01T10:00:00.125+01:00" or "2024-03-01 10:00".
std::optional<DateTime> to_date_time(std::string_view text);

// The seconds since midnight of "10:00:00.125" or "9:00:01 PM".
std::optional<Instant> to_time_of_day(std::string_view text);

// The first time of day within a text, such as a line of a log or a date in any form.
std::string_view find_time_of_day(std::string_view text);

}  // namespace aoi
