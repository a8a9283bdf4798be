#include "logs/probes/counter_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "logs/probes/counts.hpp"
#include "logs/probes/number_set.hpp"
#include "logs/reading.hpp"

namespace aoi {
namespace {

// These bound the memory that reading ahead takes.
constexpr std::size_t most_bytes_ahead = 1 << 23;
constexpr std::size_t most_rows_ahead = 250'000;

NumberSet distinct_of(const std::vector<std::int64_t>& numbers) {
  NumberSet distinct;
  for (const std::int64_t number : numbers) distinct.insert(number);
  return distinct;
}

}  // namespace

bool CounterCheck::runs_through_sources(std::size_t column) const {
  if (!hosts_.has_several_sources()) return hosts_.has_sources() && rows_ahead(column).share_a_counter();
  const auto [names, numbers] = first_rows(column);
  if (find_counters(names, numbers) == Counters::one_each) return false;
  return counts_by_ones(counts_in(selection_.records().columns()[column])) || rows_ahead(column).share_a_counter();
}

std::optional<std::string> CounterCheck::objection_to(std::size_t column) const {
  const Records& records = selection_.records();
  // The rows that --where leaves out may share the counter, as another host's may. First rows of one name cannot tell.
  const bool has_other_rows =
      selection_.unselected(column).cells != records.columns()[column].cells && !first_rows(column).have_one_name();
  if (!records.program().empty() && !hosts_.has_several_sources() && !has_other_rows) return std::nullopt;
  const std::vector<std::int64_t> numbers = counts_in(selection_.unselected(column));
  const std::string flag = fmt::format("--sequence-column {}", column + 1);
  const auto object = [&](std::string_view reason, const std::string& hint) {
    return fmt::format("the column {} {}, so its gaps are not taken for losses{}", label(records, column), reason,
                       hint);
  };
  const auto object_to_sharing = [&](bool with_rows_left_out) {
    return with_rows_left_out ? object("also counts the rows that are left out", "")
                              : object("counts the probes of several hosts together",
                                       "; to read all hosts as one, give --host-column none and no --host");
  };
  constexpr std::string_view is_no_counter = "does not count the probes one by one";
  if (!hosts_.has_several_hosts() && !hosts_.has_several_sources() && !has_other_rows) {
    const Rows ahead = rows_ahead(column);
    if (ahead.share_a_counter()) return object_to_sharing(!options_.where.empty());
    if (options_.sequence_column || std::ssize(numbers) < enough_to_judge || counts_by_ones(numbers) ||
        (ahead.have_one_name() && counts_by_ones(ahead.numbers)))
      return std::nullopt;
    return object(
        is_no_counter,
        "; if several sources count apart, give --host-column, or if one counter's rows are out of order, " + flag);
  }

  const NumberSet distinct = distinct_of(numbers);
  const bool repeats = distinct.size() < std::ssize(numbers);
  const Rows first = first_rows(column);
  const Counters counters = find_counters(first.names, first.numbers);
  if (counters == Counters::one_each || (counters == Counters::unclear && repeats) ||
      (counters != Counters::shared && options_.sequence_column))
    return std::nullopt;
  if (!repeats && distinct.missing() == 0) return "";
  if (counters == Counters::none) return object(is_no_counter, "");
  if (counters == Counters::shared) return object_to_sharing(has_other_rows);
  if (has_other_rows)
    return object("may also count the rows that are left out", "; if none of them fills a gap, give " + flag);
  return object("may count the probes of several hosts together", "; if each has its own counter, give " + flag);
}

bool CounterCheck::Rows::have_one_name() const {
  return !names.empty() && std::ranges::adjacent_find(names, std::not_equal_to()) == names.end();
}

bool CounterCheck::Rows::share_a_counter() const {
  return !have_one_name() && find_counters(names, numbers) == Counters::shared;
}

CounterCheck::Rows CounterCheck::read_rows(std::size_t column, std::size_t most, std::size_t bytes) const {
  std::vector<std::size_t> naming;
  for (std::size_t i = 0; i < selection_.records().columns().size(); ++i) {
    if (hosts_.tells_apart_by(i) || selection_.tests(i)) naming.push_back(i);
  }
  CountReader reader(selection_.unselected(column));
  Rows rows;
  const auto add_row = [&](const Records& start) {
    if (rows.numbers.size() == most || column >= start.columns().size() || !start.owns(column)) return;
    const std::optional<std::int64_t> number = reader.read(start.cell(column));
    if (!number) return;
    rows.numbers.push_back(*number);
    rows.names.emplace_back();
    for (const std::size_t each : naming) rows.names.back().append(start.cell(each)).push_back('\n');
  };
  selection_.for_each_in_head(add_row, bytes);
  return rows;
}

CounterCheck::Rows CounterCheck::first_rows(std::size_t column) const {
  return read_rows(column, Column::sampled_rows, /*bytes=*/0);
}

// Few links lose a fifth of their probes, so few logs are read twice. But any gap may be a row that --where leaves out.
CounterCheck::Rows CounterCheck::rows_ahead(std::size_t column) const {
  const std::vector<std::int64_t> first = counts_in(selection_.unselected(column));
  const NumberSet distinct = distinct_of(first);
  if (distinct.missing() <= (options_.where.empty() ? distinct.size() / 4 : 0)) return {};
  Rows ahead = read_rows(column, most_rows_ahead, most_bytes_ahead);
  return take_every_turn(ahead.numbers, first) ? std::move(ahead) : Rows{};
}

}  // namespace aoi
