#include "io/tables/json_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/error.hpp"
#include "base/words.hpp"
#include "io/tables/json_input.hpp"
#include "io/tables/json_start.hpp"

// Flattens JSON into records with a streaming (SAX) parser. A stack holds the objects and arrays that are open. A
// finished record waits in a bounded queue until the top-level value closes, so that it can also show the outer fields
// that follow it. Lists of plain values wait for the end of their object, since those of one length are the columns of
// a table, and each member then shows its neighbours in the other lists.
namespace aoi {
namespace {

using nlohmann::json;

// A list's records can show the outer fields that follow the list only while they wait in the queue.
constexpr std::size_t most_waiting_bytes = 1 << 20;
constexpr std::size_t bytes_per_field = 64;
constexpr std::size_t most_held_bytes = 32 << 20;  // of lists of plain values; longer ones are read apart
constexpr std::size_t most_lists_side_by_side = 64;

std::string dotted(std::string_view outer, std::string_view inner) {
  return fmt::format("{}{}{}", outer, outer.empty() || inner.empty() ? "" : ".", inner);
}

}  // namespace

// Makes records of the parser's events.
class JsonRecords::Builder final : public json::json_sax_t {
 public:
  Builder(JsonRecords& records, JsonInput& input, const std::function<void()>& visit)
      : records_(records), input_(input), visit_(visit) {}

  bool null() override { return add("null"); }
  bool boolean(bool value) override { return add(value ? "true" : "false"); }
  bool number_integer(std::int64_t value) override { return add(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) override { return add(std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& digits) override {
    std::string with_point = digits;
    std::ranges::replace(with_point, ',', '.');  // the parser puts in the locale's mark
    return add(with_point);
  }
  bool string(std::string& value) override { return add(trim_cell(value)); }
  bool binary(json::binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(false); }
  bool start_array(std::size_t /*size*/) override { return open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool parse_error(std::size_t /*at*/, const std::string& /*token*/, const json::exception& /*error*/) override {
    return false;
  }

  bool key(std::string& name) override {
    input_.end_token();
    Level& level = levels_.back();
    // pandas writes a column as an object with the rows' numbers or times for keys.
    const bool is_row_number = !name.empty() && name.find_first_not_of("0123456789") == std::string::npos;
    if (level.members++ == 0) {
      level.has_times_for_keys = to_date_time(name) || to_time_of_day(name);
      level.is_list = is_row_number || level.has_times_for_keys;
    }
    level.key = name;
    return true;
  }

  void set_time(std::string_view time) { time_ = time; }  // of the next value at the top

  bool has_shown_a_record() const { return has_shown_a_record_; }

  void close_open_records() {
    while (!levels_.empty()) close();
  }

  void drop_open_records() {
    levels_.clear();
    waiting_.clear();
    waiting_bytes_ = held_bytes_ = 0;
  }

 private:
  struct Record {
    std::string list;
    std::int64_t row = 0;
    std::shared_ptr<const Record> outer;
    std::vector<std::pair<std::size_t, std::string>> fields{};
    std::vector<std::string> column_names{};  // These name the fields of the rows in its lists.
    std::size_t bytes = bytes_per_field;
  };

  // A list of plain values.
  struct HeldList {
    std::string list{};
    std::size_t column = 0;
    std::optional<std::size_t> key_column{};  // if its keys are times
    std::vector<std::string> values{};
    std::vector<std::string> keys{};  // if it is written as an object
    std::vector<std::int64_t> rows{};
    std::size_t bytes = 0;
  };

  // An object or array that is open.
  struct Level {
    std::shared_ptr<Record> record;  // This level is the record, or a part of it.
    bool is_record = false;
    bool is_list = false;  // its members are records
    std::string path{};    // within the record
    std::string key{};
    std::size_t members = 0;
    bool is_row = false;  // an array in a list, whose members are fields known by their place
    bool has_times_for_keys = false;
    bool is_streamed = false;      // a list whose members are not held
    std::size_t records = 0;       // in a list, so far
    HeldList own{};                // of a list
    std::vector<HeldList> held{};  // those that have ended within an object
  };

  std::shared_ptr<Record> new_record() {
    if (levels_.empty()) return std::make_shared<Record>(Record{"", input_.line(), nullptr});
    const Level& list = levels_.back();
    auto record = std::make_shared<Record>(Record{list.record->list + list.path + "[]", input_.line(), list.record});
    if (list.has_times_for_keys) add_field(*record, "key", list.key);
    return record;
  }

  std::string member_name() {
    Level& level = levels_.back();
    if (!level.is_row) return dotted(level.path, level.key);
    const std::vector<std::string>& names = level.record->outer->column_names;
    return ++level.members <= names.size() ? names[level.members - 1] : std::to_string(level.members);
  }

  bool open(bool is_array) {
    input_.end_token();
    records_.row_ = input_.line();
    if (levels_.size() == max_depth) records_.fail(fmt::format("nested deeper than the limit of {}", max_depth));
    if (levels_.empty()) {
      levels_.push_back({new_record(), true, is_array});
    } else if (levels_.back().is_list) {
      stream(levels_.back());
      levels_.push_back({.record = new_record(), .is_record = true, .is_row = is_array});
      if (is_array) show_index(*levels_.back().record, levels_.rbegin()[1].records++);
    } else {
      levels_.push_back({levels_.back().record, false, is_array, member_name()});
    }
    return true;
  }

  bool close() {
    input_.end_token();
    Level& level = levels_.back();
    if (!level.is_record && !level.own.values.empty()) {
      levels_.rbegin()[1].held.push_back(std::exchange(level.own, {}));
    }
    stream(level);
    add_index_of_keys(level);
    release(level.held, level.record);
    const std::shared_ptr<Record> ended = level.is_record ? level.record : nullptr;
    if (levels_.size() == 1 && !time_.empty()) add_field(*ended, "timestamp", std::exchange(time_, {}));
    levels_.pop_back();
    if (ended) finish_member(ended);
    return true;
  }

  void hold(Level& level, std::string_view value) {
    HeldList& own = level.own;
    records_.row_ = input_.line();
    if (own.values.empty()) {
      own.list = level.record->list + level.path + "[]";
      if (level.has_times_for_keys) own.key_column = records_.column_named("key", own.list);
      own.column = records_.column_named(level.path, own.list);
    }
    own.values.emplace_back(value);
    own.rows.push_back(input_.line());
    if (!level.key.empty()) own.keys.push_back(level.key);
    own.bytes += bytes_per_field + value.size() + level.key.size();
    held_bytes_ += bytes_per_field + value.size() + level.key.size();
    if (held_bytes_ > most_held_bytes) stream(level);
  }

  // Passes on what a list has held, and holds no more of it.
  void stream(Level& level) {
    level.is_streamed = true;
    if (!level.own.values.empty()) release({std::exchange(level.own, {})}, level.record);
  }

  void release(const std::vector<HeldList>& lists, const std::shared_ptr<Record>& outer) {
    for (const HeldList& own : lists) {
      std::vector<const HeldList*> table;
      for (std::size_t i = 0; i < lists.size() && lists.size() <= most_lists_side_by_side; ++i) {
        if (lists[i].values.size() == own.values.size() && lists[i].keys == own.keys) table.push_back(&lists[i]);
      }
      if (table.size() > 1) records_.columns_[own.column].beside = table.front()->list;
      if (table.empty()) table.push_back(&own);
      for (std::size_t i = 0; i < own.values.size(); ++i) {
        const auto record = std::make_shared<Record>(Record{own.list, own.rows[i], outer});
        if (own.key_column) put(*record, *own.key_column, own.keys[i]);
        for (const HeldList* list : table) put(*record, list->column, list->values[i]);
        finish(record);
      }
      held_bytes_ -= own.bytes;
    }
  }

  // pandas writes its index as the keys of each column. They tell something unless they are 0, 1, 2 and so on.
  void add_index_of_keys(Level& object) {
    if (object.held.empty() || object.held[0].key_column) return;
    HeldList index = object.held[0];
    if (index.keys.empty() || index.keys.back() == std::to_string(index.keys.size() - 1)) return;
    index.list = object.record->list + dotted(object.path, "index[]");
    index.column = records_.column_named(dotted(object.path, "index"), index.list);
    index.values = index.keys;
    index.bytes = 0;
    object.held.push_back(std::move(index));
  }

  // pandas writes the index as a list of its own before a list of rows.
  void show_index(Record& row, std::size_t place) {
    constexpr std::size_t depth = 3;  // the object, its list of rows, and the row
    if (levels_.size() < depth) return;
    for (const HeldList& list : levels_.rbegin()[depth - 1].held) {
      Column& column = records_.columns_[list.column];
      if (column.name != "index" || place >= list.values.size()) continue;
      column.beside = row.list;
      put(row, list.column, list.values[place]);
    }
  }

  bool add(std::string_view value) {
    input_.end_token();
    if (levels_.empty()) return false;
    Level& level = levels_.back();
    if (!level.is_list) {
      add_field(*level.record, member_name(), value);
      return true;
    }
    if (level.path == "columns") {  // as pandas and InfluxDB write a header
      level.record->column_names.emplace_back(value);
      grow(*level.record, value);
      return true;
    }
    if (!level.is_streamed && !level.is_record) {
      hold(level, value);
      return true;
    }
    const std::shared_ptr<Record> record = new_record();
    add_field(*record, level.path, value);
    finish_member(record);
    return true;
  }

  void add_field(Record& record, std::string_view name, std::string_view value) {
    records_.row_ = input_.line();
    put(record, records_.column_named(name, record.list), value);
  }

  void put(Record& record, std::size_t column, std::string_view value) const {
    record.fields.emplace_back(column, value);
    grow(record, value);
  }

  void grow(Record& record, std::string_view value) const {
    record.bytes += bytes_per_field + value.size();
    if (record.bytes <= 4 * TextReader::max_line_bytes) return;
    records_.fail(fmt::format("an object is larger than the limit of {} bytes", 4 * TextReader::max_line_bytes));
  }

  // pandas may write a whole frame or series as an object with the index for keys.
  void finish_member(const std::shared_ptr<Record>& record) {
    if (levels_.size() == 1 && !levels_[0].has_times_for_keys && !levels_[0].key.empty())
      add_field(*record, Column::frame_index, levels_[0].key);
    finish(record);
  }

  void finish(const std::shared_ptr<Record>& record) {
    waiting_.push_back(record);
    waiting_bytes_ += record->bytes;
    for (; !waiting_.empty() && (levels_.empty() || waiting_bytes_ > most_waiting_bytes); waiting_.pop_front()) {
      waiting_bytes_ -= waiting_.front()->bytes;
      show(*waiting_.front());
    }
  }

  void show(const Record& record) {
    records_.kind_ = Kind::entry;
    records_.row_ = record.row;
    records_.list_ = record.list;
    records_.cells_.clear();
    for (const Record* owner = &record; owner; owner = owner->outer.get()) {
      for (const auto& [column, value] : owner->fields) records_.set_cell(column, value);
    }
    has_shown_a_record_ = true;
    visit_();
  }

  JsonRecords& records_;
  JsonInput& input_;
  const std::function<void()>& visit_;
  std::vector<Level> levels_;
  std::deque<std::shared_ptr<const Record>> waiting_;
  std::size_t waiting_bytes_ = 0;
  std::size_t held_bytes_ = 0;
  bool has_shown_a_record_ = false;
  std::string time_;
};

JsonRecords::JsonRecords(TextReader& text) : Records(text) {
  const std::string_view head = text.head();
  const std::vector<std::string_view> lines = split(head, '\n');
  const std::size_t first = first_json_line(head).value_or(0);
  first_line_ = static_cast<std::int64_t>(first + 1);
  const auto is_whole = [](std::string_view line) { return line.starts_with('{') && trim(line).ends_with('}'); };
  has_times_ = !time_before_object(lines[first]).empty();
  is_json_lines_ = has_times_ || (is_whole(lines[first]) && first + 1 < lines.size() && is_whole(lines[first + 1]));

  // The columns of a table may be long lists, which give no record until the last has ended. A longer head is kept
  // only for those, since what follows a lone list is usually its summary.
  std::size_t bytes = TextReader::head_bytes;
  while (!describe_head(bytes) && bytes < most_held_bytes) bytes *= 2;
  const auto is_in_a_table = [](const Column& column) { return !column.beside.empty(); };
  if (bytes > TextReader::head_bytes && std::ranges::none_of(columns_, is_in_a_table))
    describe_head(TextReader::head_bytes);
  is_known_in_part_ = !is_json_lines_ && text.head(2 * head_bytes_).size() > head_bytes_;
}

bool JsonRecords::describe_head(std::size_t bytes) {
  head_bytes_ = bytes;
  forget_columns();
  TextReader start(text_.name(), std::string(text_.head(bytes)));
  return read(start, /*is_head=*/true, [&] { note_cells(); });
}

void JsonRecords::for_each(const std::function<void()>& visit) { read(text_, /*is_head=*/false, visit); }

void JsonRecords::for_each_in_head(const std::function<void()>& visit) { read(text_, /*is_head=*/true, visit); }

bool JsonRecords::read(TextReader& text, bool is_head, const std::function<void()>& visit) {
  JsonInput input(text);
  Builder builder(*this, input, visit);
  while (input.line() < first_line_ && !input.is_over()) input.skip_line();
  while (!input.is_over()) {
    const char next = input.peek();
    if (std::string_view(" \t\n,\x1E").find(next) != std::string_view::npos) {
      input.advance();
      input.end_token();
      continue;
    }
    if (next == '#' || next == '`' || next == '/') {
      input.skip_line();
      continue;
    }
    if (is_json_lines_) input.stop_at_line_ends();
    if (has_times_) builder.set_time(time_before_object(input.take_until('{') + "{\""));
    if (json::sax_parse(input.begin(), JsonInput::end(), &builder, json::input_format_t::json, /*strict=*/false))
      continue;

    row_ = input.line();
    if (!is_json_lines_ && is_head && input.is_over()) {  // The head may end in the middle of a value.
      const bool is_long_enough = builder.has_shown_a_record();
      builder.close_open_records();
      return is_long_enough;
    }
    if (!is_json_lines_) fail(input.is_over() ? "this JSON is cut off" : "this is not valid JSON");
    builder.drop_open_records();
    input.skip_line();
    kind_ = Kind::damaged;
    cells_.clear();
    visit();
  }
  return true;
}

}  // namespace aoi
