#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "logs/row_test.hpp"

namespace aoi {

// The records of a log that --where selects. Its columns are described by those records alone, so that what is inferred
// from a column's first values is the same as if the log had no others.
class Selection {
 public:
  Selection(TextReader& text, const std::vector<std::string>& where);

  const Records& records() const { return *records_; }

  bool tests(std::size_t column) const { return test_.tests(column); }

  // The column as the start of the whole log shows it.
  const Column& unselected(std::size_t column) const {
    return column < unselected_.size() ? unselected_[column] : records_->columns()[column];
  }

  // Reads the start of the log once more, selected or not, and at least `bytes` of it. Call this only before for_each.
  void for_each_in_head(const std::function<void(const Records&)>& visit, std::size_t bytes = 0) const;

  // Throws SettingError if no record is selected.
  void for_each(const std::function<void()>& visit);

 private:
  void describe_selected();

  TextReader& text_;
  std::vector<std::string> where_;
  std::unique_ptr<Records> records_;
  RowTest test_;
  std::vector<Column> unselected_;
};

}  // namespace aoi
