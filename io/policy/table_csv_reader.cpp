#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "base/limits.hpp"
#include "base/words.hpp"
#include "io/policy/table_formats.hpp"
#include "io/tables/table_reader.hpp"

namespace aoi {
namespace {

using Form = Table::Form;

std::span<const std::string_view> state_columns(Form form) {
  return form == Form::full ? std::span<const std::string_view>(full_columns) : reduced_columns;
}

// The header's names in our spelling or, with no header, the names that the number of columns implies.
std::vector<std::string> column_names(const TableReader& reader) {
  std::vector<std::string> names;
  if (reader.has_header()) {
    for (const Column& column : reader.columns()) {
      names.push_back(lowercase(column.name) == "aoi" ? "aoi" : join(words_of(column.name), "_"));
    }
    return names;
  }
  for (const Form form : {Form::reduced, Form::full}) {
    const auto state = state_columns(form);
    const bool has_elapsed = reader.columns().size() == state.size() + 3;
    if (reader.columns().size() != state.size() + 1 && !has_elapsed) continue;
    names.assign(state.begin(), state.end());
    if (has_elapsed) names.insert(names.end(), {"request_elapsed", "update_elapsed"});
    names.emplace_back("action");
  }
  return names;
}

// Reads the rows of either form by their columns' names.
class RowReader {
 public:
  RowReader(const TextReader& text, const TableReader& reader);

  Form form() const { return form_; }
  bool ends_with_action() const { return places_.at("action") + 1 == reader_.width(); }
  double action() const;
  void add_to(Table& table) const;

 private:
  double number(std::string_view name, int least, int most, bool whole) const;
  int integer(std::string_view name, int least, int most) const;
  int integer_if(bool defined, std::string_view name, int most) const;
  int packets(std::string_view waiting, std::string_view in_service) const;

  const TableReader& reader_;
  Form form_ = Form::reduced;
  std::map<std::string_view, std::size_t> places_;
};

RowReader::RowReader(const TextReader& text, const TableReader& reader) : reader_(reader) {
  const std::vector<std::string> names = column_names(reader);
  const auto count = [&](std::string_view name) { return std::ranges::count(names, name); };
  const auto found = [&](Form form) { return std::ranges::count_if(state_columns(form), count); };
  if (names.empty()) {
    text.fail(fmt::format("a policy table with no header has 4 or 8 columns, or 2 more for both elapsed times, not {}",
                          reader.columns().size()));
  }
  if (found(Form::reduced) + found(Form::full) == 0) {
    text.fail(fmt::format("this is no policy table, whose columns are {},action or {},action",
                          fmt::join(reduced_columns, ","), fmt::join(full_columns, ",")));
  }
  const bool is_full = found(Form::full) == std::ssize(full_columns) ||
                       (found(Form::reduced) < std::ssize(reduced_columns) && found(Form::full) > found(Form::reduced));
  form_ = is_full ? Form::full : Form::reduced;

  const auto place = [&](std::string_view name, bool required) {
    if (count(name) > 1) text.fail(fmt::format("the header has the column '{}' twice", name));
    if (count(name) == 0 && required) text.fail(fmt::format("the header has no column '{}'", name));
    if (count(name) == 1) places_[name] = std::ranges::find(names, name) - names.begin();
  };
  for (const std::string_view name : state_columns(form_)) place(name, true);
  place("action", true);
  place("request_elapsed", false);
  place("update_elapsed", false);
}

double RowReader::number(std::string_view name, int least, int most, bool whole) const {
  const std::size_t place = places_.at(name);
  const auto found = reader_.number(place);
  if (found && !found->unit && found->value >= least && found->value <= most &&
      (!whole || found->value == std::floor(found->value))) {
    return found->value;
  }
  const std::string cell = lowercase(reader_.cell(place));
  if (most == 1 && (cell == "true" || cell == "false")) return cell == "true" ? 1 : 0;
  if (place >= reader_.width())
    reader_.fail(fmt::format("the row has no {}; is it left out, or the file cut off?", name));
  reader_.fail(fmt::format("{} must be a {}number from {} to {}, got {}", name, whole ? "whole " : "", least, most,
                           in_quotes(reader_.cell(place))));
}

int RowReader::integer(std::string_view name, int least, int most) const {
  return static_cast<int>(number(name, least, most, true));
}

// An age or elapsed time, which may be left out where the state does not define it.
int RowReader::integer_if(bool defined, std::string_view name, int most) const {
  const auto place = places_.find(name);
  if (place == places_.end() || (!defined && is_missing(reader_.cell(place->second)))) return 0;
  return integer(name, 0, most);
}

int RowReader::packets(std::string_view waiting, std::string_view in_service) const {
  const int in_buffer = integer(waiting, 0, 1);
  const int in_server = integer(in_service, 0, 1);
  if (in_buffer > in_server) reader_.fail(fmt::format("no such state: {} is 1, but {} is 0", waiting, in_service));
  return in_buffer + in_server;
}

double RowReader::action() const { return number("action", 0, 1, false); }

void RowReader::add_to(Table& table) const {
  if (reader_.overflows()) reader_.fail("the row has more cells than the header; put decimal commas in quotes");
  Table::Key key;
  int age = 0;
  if (form_ == Form::reduced) {
    key.requests = integer("requests", 0, 2);
    key.updates = integer("updates", 0, 2);
    age = integer("newest_age", 0, limits::max_age);
  } else {
    age = integer("aoi", 1, limits::max_age);
    key.requests = packets("request_waiting", "request_in_service");
    key.updates = packets("update_waiting", "update_in_service");
    key.waiting_age = integer_if(key.updates == 2, "waiting_age", limits::max_age);
    key.service_age = integer_if(key.updates > 0, "service_age", limits::max_age);
    if (key.service_age > age) reader_.fail("no such state: the update in service is older than the AoI");
  }
  key.request_elapsed = integer_if(key.requests > 0, "request_elapsed", limits::max_delay);
  key.update_elapsed = integer_if(key.updates > 0, "update_elapsed", limits::max_delay);
  const double send = action();
  try {
    require_possible(key);
    table.add(key, {age, age, send});
  } catch (const InputError& error) {
    reader_.fail(error.what());
  }
}

}  // namespace

StoredTable read_table_csv(TextReader& text) {
  TableReader reader(text);
  const RowReader row(text, reader);
  StoredTable stored{Table(row.form()), std::nullopt};
  for (std::int64_t rows = 1; reader.next_row(); ++rows) {
    if (rows > max_table_csv_rows) {
      throw LimitError(fmt::format("{}: more than the limit of {} rows", text.name(), max_table_csv_rows));
    }
    row.add_to(stored.table);
    // What is left of "0.25" is a number too, so only the missing line end shows the cut. Nothing is cut from a "1".
    if (!text.line_was_ended() && (!row.ends_with_action() || row.action() != 1)) {
      stored.warnings.push_back(
          fmt::format("{}, row {}: the last row has no line end; check that its last cell, {}, is whole", text.name(),
                      reader.row(), in_quotes(reader.cell(reader.width() - 1))));
    }
  }
  return stored;
}

}  // namespace aoi
