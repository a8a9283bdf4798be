#include "logs/probes/stray_rows.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "logs/field_names.hpp"
#include "logs/lines/line_parts.hpp"
#include "logs/reading.hpp"

namespace aoi {
namespace {

constexpr std::string_view total_words =
    "total totals subtotal sum average avg mean median min minimum max maximum count stdev stddev std summary p50 p90 "
    "p95 p99 summe gesamt mittelwert durchschnitt somme moyenne promedio suma totale media 合计 合計 平均 平均值 Итого";

}  // namespace

void StrayRows::consider(std::size_t index) {
  const Column& column = records_.columns()[index];
  const Words words = words_of(column.name);
  const std::string last = words.empty() ? "" : words.back();
  const bool is_text = !column.holds_numbers && !column.holds_dates;
  if (records_.is_table() ? is_text || index == 0 : is_text && is_listed(last, "event type kind"))
    labels_.push_back(index);
}

bool StrayRows::is_total() const {
  return std::ranges::any_of(labels_, [&](std::size_t index) {
    const Column& column = records_.columns()[index];
    const std::string_view cell = records_.cell(index);
    if (cell.empty() || column.cells.empty()) return false;
    const bool is_percentile = cell.ends_with('%') && !column.cells.front().ends_with('%');
    if (is_digit(cell.front()) && !is_percentile) return false;
    const bool is_filled = 2 * column.cells.size() > records_.columns()[delay_].cells.size();
    if (is_filled && cell == column.cells.front()) return false;
    const bool is_among_figures = index == 0 && is_digit(column.cells.front().front()) && !hosts_.is_of_hosts(index);
    if (is_among_figures && (cell.ends_with('%') || is_listed(lowercase(cell), total_words))) return true;
    if (is_among_figures)
      return !is_missing(cell) && !tells_of_failure(cell) && !is_value(cell) &&
             std::ranges::count(column.cells, cell) < 3 && !is_digit(cell.back());
    const Words words = words_of(cell);
    const bool is_name =
        cell.find_first_of("-_") != std::string_view::npos || has(cell.substr(0, cell.size() - 1), ".");
    return words.size() <= 3 && !is_name && has_any(words, total_words) && std::ranges::count(column.cells, cell) < 3;
  });
}

bool StrayRows::is_delay_alone() const {
  bool has_others = false;
  for (std::size_t i = 0; records_.is_table() && i < records_.columns().size(); ++i) {
    if (i != delay_ && !records_.cell(i).empty()) return false;
    has_others =
        has_others || (i != delay_ && 2 * records_.columns()[i].cells.size() > records_.columns()[delay_].cells.size());
  }
  return has_others;
}

bool StrayRows::is_only_dashes() const {
  if (!records_.is_table()) return false;
  for (std::size_t i = 0; i < records_.columns().size(); ++i) {
    if (records_.cell(i).find_first_not_of('-') != std::string_view::npos) return false;
  }
  return true;
}

bool StrayRows::is_like_a_probe(bool has_number) const {
  // A title such as "Destination: gw" is not a probe.
  if (records_.is_table()) return !has(records_.cell(0), ": ") && !records_.cell(0).ends_with(':');
  if (has_number) return true;
  bool is_like = true;
  for (std::size_t i = 0; i < records_.columns().size(); ++i) {
    const std::string_view cell = records_.cell(i);
    if (cell.empty() || !records_.owns(i)) continue;
    if (cell == "*" || tells_of_failure(cell)) return true;
    // It may have the fields that replies have, and a count of errors. Other fields make it a summary or the settings.
    const Column& column = records_.columns()[i];
    const bool is_common = column.cells.size() >= records_.columns()[delay_].cells.size();
    is_like = is_like && (is_common ? is_value(cell) || hosts_.is_of_hosts(i)
                                    : to_number(cell) > 0 && is_named(column, "error errors timeouts"));
  }
  return is_like;
}

}  // namespace aoi
