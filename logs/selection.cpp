#include "logs/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/words.hpp"
#include "logs/open_records.hpp"
#include "logs/reading.hpp"

namespace aoi {

Selection::Selection(TextReader& text, const std::vector<std::string>& where)
    : text_(text), where_(where), records_(open_records(text, !where.empty())), test_(*records_, where, "where") {
  if (!test_.is_empty()) describe_selected();
}

void Selection::for_each_in_head(const std::function<void(const Records&)>& visit, std::size_t bytes) const {
  TextReader head(text_.name(), std::string(text_.head(std::max(bytes, records_->head_bytes()))));
  const std::unique_ptr<Records> start = open_records(head, /*selects_rows=*/true);
  try {
    start->for_each_in_head([&] { visit(*start); });
  } catch (const InputError&) {
    return;  // A true fault is met again when the whole text is read.
  }
}

void Selection::describe_selected() {
  unselected_ = records_->columns();
  std::vector<Column> selected = unselected_;
  // A record around the selected ones has no cell to test, and its fields belong to them all.
  std::string_view tested_list;
  for (std::size_t i = 0; i < selected.size(); ++i) {
    if (test_.tests(i)) tested_list = std::max<std::string_view>(tested_list, unselected_[i].list);
  }
  const auto is_outer = [&](const Column& column) {
    return column.list != tested_list && tested_list.starts_with(column.list);
  };
  for (Column& column : selected) {
    if (!is_outer(column)) column.forget_cells();
  }
  bool has_selected = false;
  for_each_in_head([&](const Records& start) {
    if (start.columns().size() < selected.size() || !test_.all_pass(start)) return;
    has_selected = true;
    for (std::size_t i = 0; i < selected.size(); ++i) {
      if (start.owns(i) && !is_outer(selected[i])) selected[i].note(start.cell(i));
    }
  });
  if (has_selected) records_->describe_columns(std::move(selected));
}

void Selection::for_each(const std::function<void()>& visit) {
  if (test_.is_empty()) return records_->for_each(visit);
  bool has_selected = false;
  records_->for_each([&] {
    // Headings and lines that were not understood have no cells to test.
    const bool has_cells = records_->kind() == Records::Kind::entry || records_->kind() == Records::Kind::summary;
    if (has_cells && !test_.all_pass(*records_)) return;
    has_selected = has_selected || has_cells;
    visit();
  });
  if (has_selected) return;
  std::vector<std::string> seen;
  for (std::size_t i = 0; i < unselected_.size(); ++i) {
    if (test_.tests(i))
      seen.push_back(fmt::format("the column {} has {}", label(*records_, i), list_values(unselected_[i])));
  }
  std::vector<std::string> conditions;
  std::ranges::transform(where_, std::back_inserter(conditions), in_quotes);
  throw SettingError("where", fmt::format("no row has {}; {}", join(conditions, " and "), join(seen, "; ")));
}

}  // namespace aoi
