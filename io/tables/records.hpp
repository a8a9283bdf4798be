#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/tables/cells.hpp"
#include "io/tables/column.hpp"
#include "io/text/text_reader.hpp"

namespace aoi {

// A text as records with named fields: a table's rows, lines of labelled fields, or JSON objects. It is read once, in
// constant memory, and stands at one record at a time. Failures throw InputError that names the file, and the row where
// there is one.
class Records {
 public:
  enum class Kind {
    entry,
    heading,   // opens a run of entries
    summary,   // of the entries before it
    sentence,  // words that were not understood
    remark,    // any other line that was not understood
    failure,   // a message that one entry failed, in place of that entry
    damaged,   // an entry that cannot be read
  };

  struct Number {
    double value = 0;
    std::optional<TimeUnit> unit{};  // if the cell has one
    bool is_bound = false;           // "<1"
  };

  Records(const Records&) = delete;
  Records& operator=(const Records&) = delete;
  virtual ~Records() = default;

  // Moves to each record in turn, and calls `visit` there.
  virtual void for_each(const std::function<void()>& visit) = 0;
  // Does so for a text that is only the start of another, and may end in the middle of a record.
  virtual void for_each_in_head(const std::function<void()>& visit) { for_each(visit); }
  std::size_t head_bytes() const { return head_bytes_; }  // that it takes to show the first records

  // At first these are the columns that the start of the text has. More are appended as they turn up.
  const std::vector<Column>& columns() const { return columns_; }
  bool is_known_in_part() const { return is_known_in_part_; }  // as one JSON document that runs on past its head
  void describe_columns(std::vector<Column> columns) { columns_ = std::move(columns); }  // anew, by other rows
  virtual bool has_header() const { return true; }
  virtual bool is_table() const { return false; }            // in which every row has every column
  virtual std::string_view program() const { return ""; }    // that wrote the text, if it is known
  virtual bool lists_icmp_replies() const { return false; }  // as ping prints them, with a TTL

  Kind kind() const { return kind_; }
  std::int64_t row() const { return row_; }  // the line on which the record starts, from 1
  // Whether the column is among the record's own. In JSON a record also shows the fields of those around it.
  bool owns(std::size_t column) const { return columns_[column].list == list_; }
  std::string_view cell(std::size_t column) const { return column < cells_.size() ? cells_[column] : ""; }
  // Where the fields of one entry are spread over several records, the name of the one that this has; else empty.
  virtual std::string_view lone_field() const { return ""; }
  // Whether numbers run past the header's last column, as when decimal commas are not quoted.
  virtual bool overflows() const { return false; }

  // None if the cell is no number. These throw if it could be either of two, like "1,234".
  std::optional<Numeral> numeral(std::size_t column) const;
  virtual std::optional<Number> number(std::size_t column) const;

  const TextReader& text() const { return text_; }
  [[noreturn]] void fail(std::string_view problem) const;  // "NAME, row N: problem"

 protected:
  explicit Records(TextReader& text) : text_(text) {}  // which must be unread, and outlive this

  // These serve the formats in which each record names its own fields.
  std::size_t column_named(std::string_view name, std::string_view list = "");
  void set_cell(std::size_t column, std::string_view text);
  void note_cells();
  void forget_columns();

  TextReader& text_;
  std::size_t head_bytes_ = TextReader::head_bytes;
  bool is_known_in_part_ = false;
  std::vector<Column> columns_;
  Kind kind_ = Kind::entry;
  std::int64_t row_ = 0;
  std::string list_;
  Cells cells_;

 private:
  std::map<std::string, std::map<std::string, std::size_t, std::less<>>, std::less<>> places_;  // by list and name
};

}  // namespace aoi
