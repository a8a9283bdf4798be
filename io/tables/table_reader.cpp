#include "io/tables/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"

namespace aoi {
namespace {

Layout layout_of(TextReader& text) {
  if (auto layout = find_layout(text.head())) return std::move(*layout);
  text.fail(trim(text.head()).empty() ? "the file is empty" : "found no rows of numbers or ISO 8601 times");
}

}  // namespace

TableReader::TableReader(TextReader& text) : text_(text), layout_(layout_of(text)) {}

bool TableReader::next_row() {
  while (const auto line = text_.next_line()) {
    row_ = text_.line_number();
    if (row_ < layout_.first_line || *line == layout_.header || is_comment(*line)) continue;
    split_row(*line);
    if (!cells_.empty()) return true;
  }
  return false;
}

void TableReader::split_row(std::string_view line) {
  if (split_cells(line, layout_.separator, cells_)) {
    // Where single spaces separate, two in a row stand for an empty cell.
    if (layout_.separator == ' ' && cells_.size() < columns().size() && !line.starts_with(' ')) {
      Cells by_single_spaces = split(line, ' ');
      if (by_single_spaces.size() > columns().size() && by_single_spaces.back().empty()) by_single_spaces.pop_back();
      if (by_single_spaces.size() == columns().size()) cells_ = std::move(by_single_spaces);
    }
    return;
  }
  joined_ = line;
  do {
    const auto more = text_.next_line();
    if (!more || text_.line_number() - row_ >= max_lines_per_row || joined_.size() > TextReader::max_line_bytes) {
      fail("a quote is opened and never closed");
    }
    joined_.append("\n").append(*more);
  } while (!split_cells(joined_, layout_.separator, cells_));
}

bool TableReader::overflows() const {
  return layout_.separator == ',' && has_header() && width() > columns().size() && to_number(cells_.back());
}

std::optional<Numeral> TableReader::numeral(std::size_t column) const {
  auto numeral = to_numeral(cell(column), columns()[column].mark);
  if (numeral && numeral->ambiguous) {
    fail(
        fmt::format("the comma in {} may mark decimals or thousands; save the file with decimal points and no "
                    "thousands separators",
                    in_quotes(cell(column))));
  }
  return numeral;
}

std::optional<TableReader::Number> TableReader::number(std::size_t column) const {
  const std::string_view text = cell(column);
  // Nearly every cell is a bare number with its column's decimal mark, and needs no closer look.
  if (columns()[column].mark != DecimalMark::comma) {
    if (const auto plain = to_number(text)) return Number{*plain};
  } else if (text.find('.') == std::string_view::npos) {
    std::string with_point(text);
    std::ranges::replace(with_point, ',', '.');
    if (const auto plain = to_number(with_point)) return Number{*plain};
  }
  const auto written = numeral(column);
  return written ? std::optional(Number{*to_number(written->plain), written->unit}) : std::nullopt;
}

void TableReader::fail(std::string_view problem) const {
  throw InputError(fmt::format("{}, row {}: {}", text_.name(), row_, problem));
}

std::vector<std::string> words_of(std::string_view name) {
  const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (name.substr(i).starts_with("\u00A0")) {
      words.emplace_back();
      ++i;
      continue;
    }
    const char c = name[i];
    const bool in_word = is_lower(c) || is_upper(c) || (c >= '0' && c <= '9') || c == '/' || (c & 0x80) != 0;
    if (!in_word || (is_upper(c) && i > 0 && is_lower(name[i - 1]))) words.emplace_back();
    if (in_word) words.back() += lowercase({&c, 1});
  }
  std::erase(words, "");
  return words;
}

}  // namespace aoi
