#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/setting_error.hpp"
#include "io/tables/records.hpp"

// What the readers of logs have in common.
namespace aoi {

// Rows that were not used, for one reason.
struct Skipped {
  std::string reason;
  std::int64_t rows = 0;
  std::int64_t first_row = 0;
};

void count_skipped(std::vector<Skipped>& skipped, std::string_view reason, std::int64_t row, std::int64_t rows = 1);

// Gives text such as "2 with no value (first at row 7), 1 negative (row 9)".
std::string describe(const std::vector<Skipped>& skipped);

// The column with this name, or number from 1. Throws SettingError that blames `setting` and lists the choices.
std::size_t find_column(const Records& table, const std::string& wanted, std::string_view setting);

// The first column with one of these whole names, which are in lower case and separated by spaces.
std::optional<std::size_t> column_called(const Records& records, std::string_view names);

// "'delay(ms)'", or "3" for a column with no name.
std::string label(const Records& table, std::size_t column);

// The columns of numbers or times, or else all, each with its number and its name or first value.
std::string list_columns(const Records& table, bool with_text = false);
// For the end of a message that a column was not found. It is empty unless more of the text may have others.
std::string where_looked(const Records& records);

// The first cell of the record in these columns that has a value; empty if there is none.
std::string_view first_cell(const Records& records, const std::vector<std::size_t>& columns);

// The first few different values of a column.
std::string list_values(const Column& column);

// The numbers in the column's first cells, without their units.
std::vector<double> numbers_in(const Column& column);

// Whether the column's name has one of these words, which are in lower case and separated by spaces.
bool is_named(const Column& column, std::string_view words);

bool is_constant(const std::vector<std::string>& cells);
bool counts_up(const Column& column);         // It has 1, 2, 3 and so on, perhaps several times over.
bool has_times_of_day(const Column& column);  // They may follow a date in a form that is not read.

// The unit in which a column's first number is a time since 1970 that lies in the years 2001 to 2096.
std::optional<TimeUnit> epoch_unit(const Column& column);

// Finds the unit in a name such as "rtt_ms", "Delay (µs)", "rtt_ms_avg" or "RTTms".
std::optional<TimeUnit> unit_in_name(std::string_view name);

// The unit of a column's bare numbers: the given one, with a warning if the name disagrees, else that in the name.
std::optional<TimeUnit> find_unit(const Column& column, std::optional<TimeUnit> given,
                                  std::vector<std::string>& warnings);

// Says how a cell like "1.200" is read, if the column leaves that in doubt.
void warn_of_decimal_mark(const Records& table, std::size_t index, std::optional<TimeUnit> unit,
                          std::vector<std::string>& warnings);

}  // namespace aoi
