#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/numerals.hpp"

namespace aoi {

struct Column {
  std::string name;     // empty if it has none
  std::string example;  // its first value
  bool holds_numbers = false;
  bool holds_dates = false;
  DecimalMark mark = DecimalMark::unknown;
};

// How a table was saved, as far as its start shows.
struct Layout {
  static constexpr std::size_t max_columns = 16'384;

  char separator = ',';
  std::vector<Column> columns{};
  std::string header{};         // the line that names the columns; empty if there is none
  std::int64_t first_line = 1;  // of the data; those above are titles, comments and the header
};

// None if the text has no row with a number or a time in it.
std::optional<Layout> find_layout(std::string_view head);

}  // namespace aoi
