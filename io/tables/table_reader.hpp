#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/cells.hpp"
#include "io/tables/layout.hpp"
#include "io/text/text_reader.hpp"

namespace aoi {

// Reads a table of numbers row by row, in constant memory, whatever its separator, header and decimal mark.
// Failures throw InputError that names the file, and the row where there is one.
class TableReader {
 public:
  explicit TableReader(TextReader& text);  // which must be unread, and outlive this

  const std::vector<Column>& columns() const { return layout_.columns; }
  bool has_header() const { return !layout_.header.empty(); }

  // Moves to the next row of data, past blank lines, comments and repeats of the header. False at the end.
  bool next_row();

  std::int64_t row() const { return row_; }            // the line on which it starts, from 1
  std::size_t width() const { return cells_.size(); }  // up to its last filled cell
  std::string_view cell(std::size_t column) const { return column < cells_.size() ? cells_[column] : ""; }
  // Whether numbers run past the header's last column, as when decimal commas are not quoted.
  bool overflows() const;

  // None if the cell is no number. Throws if it could be either of two, like "1,234".
  std::optional<Numeral> numeral(std::size_t column) const;

  struct Number {
    double value = 0;
    std::optional<TimeUnit> unit{};  // if the cell has one
  };
  std::optional<Number> number(std::size_t column) const;  // likewise

  // Throws InputError: "NAME, row N: problem".
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  void split_row(std::string_view line);

  TextReader& text_;
  Layout layout_;
  std::int64_t row_ = 0;
  Cells cells_;
  std::string joined_;  // a row that takes several lines
};

// A name's words in lower case: "Round-trip timeMs (µs)" gives round, trip, time, ms, µs.
std::vector<std::string> words_of(std::string_view name);

}  // namespace aoi
