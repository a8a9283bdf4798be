#include "io/tables/records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"

namespace aoi {
namespace {

constexpr std::size_t longest_name = 1024;

}  // namespace

std::optional<Numeral> Records::numeral(std::size_t column) const {
  auto numeral = to_numeral(cell(column), columns()[column].mark);
  if (numeral && numeral->ambiguous) {
    fail(
        fmt::format("the {} in {} may mark decimals or thousands; save the file with decimal points and no "
                    "thousands separators",
                    cell(column).find(',') == std::string_view::npos ? "point" : "comma", in_quotes(cell(column))));
  }
  return numeral;
}

std::optional<Records::Number> Records::number(std::size_t column) const {
  const std::string_view text = cell(column);
  // Nearly every cell is a bare number with its column's decimal mark, and needs no closer look.
  if (columns()[column].is_plain(text)) {
    if (const auto plain = to_number(text)) return Number{*plain};
  } else if (text.find('.') == std::string_view::npos) {
    std::string with_point(text);
    std::ranges::replace(with_point, ',', '.');
    if (const auto plain = to_number(with_point)) return Number{*plain};
  }
  const auto written = numeral(column);
  return written ? std::optional(Number{*to_number(written->plain), written->unit, written->is_bound}) : std::nullopt;
}

void Records::fail(std::string_view problem) const {
  throw InputError(fmt::format("{}, row {}: {}", text_.name(), row_, problem));
}

std::size_t Records::column_named(std::string_view name, std::string_view list) {
  auto names = places_.find(list);
  if (names == places_.end()) names = places_.try_emplace(std::string(list)).first;
  if (const auto known = names->second.find(name); known != names->second.end()) return known->second;
  if (columns_.size() == Column::most) fail(fmt::format("more than the limit of {} names of fields", Column::most));
  if (name.size() + list.size() > longest_name)
    fail(fmt::format("a field's name is past the limit of {} bytes", longest_name));
  columns_.push_back({.name = std::string(name), .list = std::string(list), .mark = DecimalMark::point});
  return names->second[columns_.back().name] = columns_.size() - 1;
}

void Records::set_cell(std::size_t column, std::string_view text) {
  if (column >= cells_.size()) cells_.resize(column + 1);
  cells_[column] = text;
}

void Records::forget_columns() {
  columns_.clear();
  places_.clear();
}

void Records::note_cells() {
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    if (!cells_[column].empty() && owns(column)) columns_[column].note(cells_[column]);
  }
}

}  // namespace aoi
