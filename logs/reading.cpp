#include "logs/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "logs/probes/siblings.hpp"

namespace aoi {
namespace {

constexpr std::size_t most_listed = 12;

// The letters and digits of a name, with or without the unit at its end.
std::string letters_of(std::string_view name, bool with_unit) {
  std::vector<std::string> words = words_of(name);
  if (!with_unit && words.size() > 1 && to_time_unit(words.back())) words.pop_back();
  return join(words, "");
}

}  // namespace

void count_skipped(std::vector<Skipped>& skipped, std::string_view reason, std::int64_t row, std::int64_t rows) {
  const auto known = std::ranges::find(skipped, reason, &Skipped::reason);
  if (known == skipped.end()) {
    skipped.push_back({std::string(reason), rows, row});
  } else {
    known->rows += rows;
  }
}

std::string describe(const std::vector<Skipped>& skipped) {
  std::vector<std::string> parts;
  parts.reserve(skipped.size());
  for (const auto& [reason, rows, first_row] : skipped) {
    parts.push_back(fmt::format("{} {} ({}row {})", rows, reason, rows > 1 ? "first at " : "", first_row));
  }
  return join(parts);
}

std::size_t find_column(const Records& table, const std::string& wanted, std::string_view setting) {
  const std::vector<Column>& columns = table.columns();
  const bool may_be_text = is_listed(setting, "where lost-where host-column");
  const auto fail = [&](std::string_view problem) {
    return SettingError(setting, fmt::format("{} {}; the choices are {}", problem, in_quotes(wanted),
                                             list_columns(table, may_be_text)));
  };
  if (const auto number = to_number(wanted)) {
    if (*number < 1 || *number > static_cast<double>(columns.size()) || *number != std::floor(*number)) {
      throw fail("counting from 1, there is no column");
    }
    return static_cast<std::size_t>(*number) - 1;
  }

  const std::string letters = letters_of(wanted, true);
  const std::array<std::function<bool(const Column&)>, 5> tests_by_strictness{
      [&](const Column& column) { return column.name == wanted; },
      [&](const Column& column) { return path_of(column) == wanted; },
      [&](const Column& column) { return letters_of(column.name, true) == letters; },
      [&](const Column& column) { return letters_of(column.name, false) == letters; },
      [&](const Column& column) { return column.name.ends_with('.' + wanted); }};
  for (const auto& matches : tests_by_strictness) {
    const auto count = letters.empty() ? 0 : std::ranges::count_if(columns, matches);
    if (count > 1) throw fail("give a number, since several columns go by the name");
    if (count == 1) return std::ranges::find_if(columns, matches) - columns.begin();
  }
  throw fail("no column is named");
}

std::optional<std::size_t> column_called(const Records& records, std::string_view names) {
  const std::vector<Column>& columns = records.columns();
  const auto found =
      std::ranges::find_if(columns, [&](const Column& column) { return is_listed(lowercase(column.name), names); });
  return found == columns.end() ? std::nullopt : std::optional<std::size_t>(found - columns.begin());
}

std::string label(const Records& table, std::size_t column) {
  const std::string& name = table.columns()[column].name;
  return name.empty() ? std::to_string(column + 1) : in_quotes(name);
}

std::string list_columns(const Records& table, bool with_text) {
  std::vector<std::string> choices;
  for (std::size_t i = 0; i < table.columns().size() && choices.size() <= most_listed; ++i) {
    const Column& column = table.columns()[i];
    const std::string& first = with_text && !column.cells.empty() ? column.cells.front() : column.example;
    if (first.empty() || is_named(column, "config stats")) continue;
    choices.push_back(column.name.empty() ? fmt::format("{} (starts with {})", i + 1, in_quotes(first))
                                          : fmt::format("{} {}", i + 1, in_quotes(column.name)));
  }
  if (choices.size() > most_listed) choices.back() = "...";
  return (choices.empty() ? "none, as no named column has numbers" : join(choices)) + where_looked(table);
}

std::string where_looked(const Records& records) {
  if (!records.is_known_in_part()) return "";
  return fmt::format(" (only the first {} kB are searched)", records.head_bytes() / 1024);
}

std::string_view first_cell(const Records& records, const std::vector<std::size_t>& columns) {
  for (const std::size_t column : columns) {
    if (!is_missing(records.cell(column))) return records.cell(column);
  }
  return "";
}

std::string list_values(const Column& column) {
  std::vector<std::string> values;
  for (const std::string& cell : column.cells) {
    if (values.size() > most_listed) break;
    if (std::ranges::count(values, in_quotes(cell)) == 0) values.push_back(in_quotes(cell));
  }
  if (values.size() > most_listed) values.back() = "...";
  return values.empty() ? "no value" : join(values);
}

std::vector<double> numbers_in(const Column& column) {
  std::vector<double> numbers;
  for (const std::string& cell : column.cells) {
    if (const std::optional<Numeral> numeral = to_numeral(cell, column.mark))
      numbers.push_back(*to_number(numeral->plain));
  }
  return numbers;
}

bool is_named(const Column& column, std::string_view words) { return has_any(words_of(column.name), words); }

bool is_constant(const std::vector<std::string>& cells) {
  return std::ranges::adjacent_find(cells, std::not_equal_to()) == cells.end();
}

bool counts_up(const Column& column) {
  double last = 0;
  return std::ranges::all_of(column.cells, [&](const std::string& cell) {
    const double number = to_number(cell).value_or(last + 1);
    return number == std::exchange(last, number) + 1 || number == 1;
  });
}

bool has_times_of_day(const Column& column) {
  return !column.cells.empty() && !to_date_time(column.cells.front()) &&
         !find_time_of_day(column.cells.front()).empty();
}

std::optional<TimeUnit> epoch_unit(const Column& column) {
  const std::optional<Numeral> numeral = to_numeral(column.example);
  const double value = numeral ? to_number(numeral->plain).value_or(0) : 0;
  for (const TimeUnit unit : {TimeUnit::s, TimeUnit::ms, TimeUnit::us, TimeUnit::ns}) {
    const double seconds = convert(value, unit, TimeUnit::s);
    if (seconds >= 1e9 && seconds < 4e9) return unit;
  }
  return std::nullopt;
}

// "s", "us" and "second" are units only at the end of a name, since "us_east" is a place.
std::optional<TimeUnit> unit_in_name(std::string_view name) {
  const std::vector<std::string> words = words_of(name);
  for (auto word = words.rbegin(); word != words.rend(); ++word) {
    std::string_view unit = *word;
    if (const std::size_t slash = unit.find('/'); slash != std::string_view::npos && slash > 2) {
      unit.remove_prefix(slash + 1);  // "delay/ms", but not "km/s"
    }
    for (const std::string_view stem : {"rtt", "delay", "latency", "ping"}) {
      if (unit.starts_with(stem) && unit.size() > stem.size() + 1) unit.remove_prefix(stem.size());
    }
    if (word != words.rbegin() && (unit == "s" || unit == "us" || unit == "second")) continue;
    if (const auto found = to_time_unit(unit)) return found;
  }
  return std::nullopt;
}

std::optional<TimeUnit> find_unit(const Column& column, std::optional<TimeUnit> given,
                                  std::vector<std::string>& warnings) {
  const std::optional<TimeUnit> named = unit_in_name(column.name);
  if (!given) return named;
  if (named && named != given) {
    warnings.push_back(fmt::format("the column {} is read in {}, as --unit says, though its name says {}",
                                   in_quotes(column.name), to_string(*given), to_string(*named)));
  }
  return given;
}

void warn_of_decimal_mark(const Records& table, std::size_t index, std::optional<TimeUnit> unit,
                          std::vector<std::string>& warnings) {
  const Column& column = table.columns()[index];
  // Times in these units are seldom written to three decimals.
  const bool is_small_unit = unit == TimeUnit::us || unit == TimeUnit::ns;
  // Ping may have a decimal comma, but a script's lines that look like ping's may group thousands.
  const bool may_be_either_mark = !table.program().empty() && column.mark == DecimalMark::comma;
  const bool is_column_in_doubt =
      (is_small_unit || may_be_either_mark) && column.doubted.empty() && !column.is_mark_shown;
  const std::string& cell = is_column_in_doubt ? column.example : column.doubted;
  const std::optional<Numeral> numeral = to_numeral(cell, column.mark);
  if (!numeral || !numeral->is_open || numeral->ambiguous) return;
  warnings.push_back(fmt::format(
      "{} in the column {} may have decimals or thousands, and is read as {}; if that is wrong, save the file with "
      "decimal points and no thousands separators",
      in_quotes(cell), label(table, index), *to_number(numeral->plain)));
}

}  // namespace aoi
