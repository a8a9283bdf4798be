#include "logs/probes/find_delays.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "logs/field_names.hpp"
#include "logs/lines/line_parts.hpp"
#include "logs/probes/siblings.hpp"
#include "logs/reading.hpp"

// Finds the column of delays. Tests on the columns' names and first values are tried from the most
// reliable to the least. The first test that any column passes decides, and if several pass it the user must choose.
namespace aoi {
namespace {

using Choices = std::vector<std::size_t>;

// Whether the name is only the first word of a title above the rows, as in "Ping: gw".
bool is_title(const Records& records, const Column& column) {
  return column.name.ends_with(':') && records.columns().size() > 3;
}

// A column of delays may start with nothing but failures, but not with other words.
bool is_only_words(const Column& column) {
  const auto may_be_a_delay = [](const std::string& cell) {
    return std::ranges::any_of(cell, is_digit) || is_missing(cell) || tells_of_failure(cell) ||
           lowercase(cell) == "false";
  };
  return !column.cells.empty() && std::ranges::none_of(column.cells, may_be_a_delay);
}

// Whether the values go up and down, unlike a size, a counter or a clock. Too few values to tell count as doing so.
bool varies_like_delays(const Column& column) {
  const std::vector<double> values = numbers_in(column);
  const bool may_be_a_clock =
      values.size() > (names_a_clock(words_of(column.name)) && !unit_in_name(column.name) ? 2 : 7);
  return values.size() < 3 || !(is_constant(column.cells) || (may_be_a_clock && std::ranges::is_sorted(values)));
}

Choices columns_that(const Records& records, const std::function<bool(const Column&, const Words&)>& suit) {
  const std::vector<Column>& columns = records.columns();
  Choices found;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const bool is_clock =
        columns[i].holds_dates && !(as_time_span(columns[i].example) && names_a_delay(words_of(columns[i].name)));
    if (!is_clock && !is_title(records, columns[i]) && !is_only_words(columns[i]) &&
        suit(columns[i], words_of(columns[i].name)))
      found.push_back(i);
  }
  // A field of a list's members is preferred to one of the record around the list, and a copy of a column is dropped.
  constexpr std::size_t most_compared = 100;
  const Choices all = found.size() <= most_compared ? found : Choices{};
  std::erase_if(found, [&](std::size_t i) {
    return std::ranges::any_of(all, [&](std::size_t other) {
      const Column& own = columns[i];
      const bool is_outer = own.list != columns[other].list && columns[other].list.starts_with(own.list);
      return is_outer || (other < i && own.cells.size() > 1 && own.cells == columns[other].cells) ||
             (lowercase(own.name) == "ping" && other != i && counts_up(own));
    });
  });
  return found;
}

// A unit of time in the name is a sign of its own, and a lone column leaves no choice.
void warn_of_guess(const Records& records, std::size_t chosen, std::vector<std::string>& warnings) {
  const Column& column = records.columns()[chosen];
  const auto has_values = [](const Column& other) {
    return !other.example.empty() && other.name != Column::frame_index;
  };
  if (unit_in_name(column.name) || std::ranges::count_if(records.columns(), has_values) < 2) return;
  warnings.push_back(
      fmt::format("the column {} is a guess, as nothing names the delays; confirm or change it with --column, among {}",
                  label(records, chosen), list_columns(records)));
}

std::size_t find_round_trips(const Records& records, std::vector<std::string>& warnings) {
  const auto could_be = [](const Column& column, const Words& words) {
    return (column.holds_numbers || has_units_in_cells(column)) && !names_bookkeeping(words);
  };
  const std::array<std::function<bool(const Column&, const Words&)>, 6> tests{
      [](const Column&, const Words& words) { return names_a_round_trip(words); },
      [](const Column& column, const Words&) { return column.name.ends_with("average_response_ms"); },  // Telegraf
      [&](const Column& column, const Words& words) {
        return could_be(column, words) && !names_a_statistic(words) && has_any(words, "time") && !records.is_table() &&
               !epoch_unit(column);
      },
      [](const Column&, const Words& words) { return names_a_delay(words) && !names_bookkeeping(words); },
      [&](const Column& column, const Words& words) { return could_be(column, words) && has_units_in_cells(column); },
      [&](const Column& column, const Words& words) {
        return could_be(column, words) &&
               (records.columns().size() == 1 || (varies_like_delays(column) && !epoch_unit(column)));
      }};
  for (const auto& test : tests) {
    const Choices choices = columns_that(records, test);
    if (choices.size() == 1 && !names_one_way(words_of(records.columns()[choices[0]].name))) {
      // "time" alone is ping's word for a delay, but "cpu_time" may be anything.
      const bool is_by_a_part = &test == &tests[2] && words_of(last_key(records.columns()[choices[0]])).size() > 1 &&
                                columns_that(records, tests.back()).size() > 1;
      if (is_by_a_part || &test == &tests.back()) warn_of_guess(records, choices[0], warnings);
      return choices[0];
    }
    require_one_key(records, choices);
    if (!choices.empty()) break;
  }

  const std::string& name = records.text().name();
  if (std::ranges::none_of(records.columns(), &Column::holds_numbers))
    records.text().fail("found no field with numbers" + where_looked(records));
  if (column_called(records, "protocol") && column_called(records, "info")) {
    records.text().fail(
        "this is a list of packets from Wireshark, with no column of round trips; add the field icmp.resptime to it");
  }
  const auto is_whole = [](const Column& column) { return !has(column.example, "."); };
  if (!records.has_header() && records.columns().size() == 2 && std::ranges::all_of(records.columns(), is_whole)) {
    throw SettingError("column",
                       fmt::format("say which column of {} holds the round trips: {}; if it is one column with "
                                   "decimal commas, put a name such as rtt_ms above it",
                                   name, list_columns(records)));
  }
  throw SettingError(
      "column",
      fmt::format(
          "say which column of {} holds the round trips, or give --sent and --received, or --reverse-column and "
          "--forward-column; the choices are {}",
          name, list_columns(records)));
}

// Whether two columns hold times, the first the earlier, and not counts of packets that were sent and received.
bool are_successive_times(const Column& sent, const Column& received) {
  if (sent.holds_dates || has_times_of_day(sent) || epoch_unit(sent)) return true;
  const auto values_of = [](const Column& column) {
    const std::vector<double> values = numbers_in(column);
    return std::set(values.begin(), values.end());
  };
  const std::set<double> starts = values_of(sent);
  const std::set<double> ends = values_of(received);
  if (starts.empty() || ends.empty()) return false;
  // Counts are whole and often repeat, and no more are received than were sent.
  const auto has_fraction = [](double value) { return value != std::floor(value); };
  if (std::ranges::any_of(ends, has_fraction) && *ends.rbegin() > *starts.rbegin()) return true;
  return 2 * starts.size() > sent.cells.size() &&
         (std::ranges::any_of(starts, has_fraction) || *ends.begin() > *starts.begin() ||
          *ends.rbegin() > *starts.rbegin());
}

// The times of sending and reception that the user names, or else those that the log names if it names no delay.
std::optional<TimePair> find_two_times(const Records& records, const FitOptions& options,
                                       std::vector<std::string>& warnings) {
  const bool is_asked = options.sent || options.received;
  const bool has_column = options.column || options.reverse_column || options.forward_column;
  if (is_asked && has_column)
    throw SettingError(options.sent ? "sent" : "received", "give either --sent and --received, or columns of delays");
  const auto is_delay = [](const Column& column, const Words& words) {
    return (names_a_delay(words) && !names_bookkeeping(words) && !epoch_unit(column));
  };
  if (!is_asked && (has_column || !records.program().empty() || !columns_that(records, is_delay).empty()))
    return std::nullopt;

  const auto sent = options.sent ? find_column(records, *options.sent, "sent") : find_times_named(records, sent_words);
  auto received = options.received ? find_column(records, *options.received, "received")
                                   : find_times_named(records, received_words);
  if (!received) received = find_times_named(records, answered_words);
  if (!is_asked && !(sent && received && sent != received &&
                     are_successive_times(records.columns()[*sent], records.columns()[*received])))
    return std::nullopt;
  if (!sent || !received) {
    throw SettingError(sent ? "received" : "sent", "is required too; the choices are " + list_columns(records));
  }
  if (sent == received) throw SettingError("received", "this is also the column of the times of sending");
  return TimePair(records, *sent, *received, options.unit, warnings);
}

// Whether the values fall as often as delays do, and are larger than those of the other column.
bool may_include(const Column& whole, const Column& part) {
  const auto median = [](std::vector<double> values) {
    std::ranges::sort(values);
    return values.empty() ? NAN : values[values.size() / 2];
  };
  const std::vector<double> values = numbers_in(whole);
  std::size_t falls = 0;
  for (std::size_t i = 1; i < values.size(); ++i) falls += values[i] < values[i - 1];
  return values.size() > 3 && 5 * falls > values.size() && median(values) > median(numbers_in(part));
}

// Another column may hold delays too, as in a table with a column for each host. Or it may hold the whole time, of
// which the chosen one has only the part up to the first byte. Or it may be a list that the chosen one only sums up,
// two or more members at a time.
void warn_of_other_candidates(const Records& records, std::size_t chosen, std::vector<std::string>& warnings) {
  const Column& delay = records.columns()[chosen];
  const Choices candidates = columns_that(records, [&](const Column& column, const Words& words) {
    if (&column == &delay || !records.program().empty() || !column.holds_numbers || !varies_like_delays(column) ||
        epoch_unit(column) || names_a_statistic(words))
      return false;
    const bool has_unit = unit_in_name(column.name).has_value();
    if (!column.goes_with(delay)) {
      const bool is_outer = delay.list.starts_with(column.list);
      return !is_outer && column.cells.size() >= 2 * delay.cells.size() && has_unit && !names_another_time(words);
    }
    if (records.is_table() && has_unit && !names_another_time(words) && !names_a_clock(words)) return true;
    if (has_any(words, "elapsed duration")) return column.cells.size() > 3;
    return (has_unit || has_any(words, "time")) && !names_another_time(words) && may_include(column, delay);
  });
  if (candidates.empty()) return;
  warnings.push_back(fmt::format("the column {} is read, but {} may hold delays too; choose with --column",
                                 label(records, chosen), label(records, candidates.front())));
}

// One-way delays rest on the two hosts' clocks, and turn negative where those differ by more than a delay.
bool show_an_offset(const Records& records, std::size_t reverse, std::size_t forward,
                    std::vector<std::string>& warnings) {
  const auto has_negatives = [&](std::size_t index) {
    return std::ranges::any_of(numbers_in(records.columns()[index]),
                               [](double value) { return value < 0 && !is_placeholder(value); });
  };
  if (!has_negatives(reverse) && !has_negatives(forward)) return false;
  warnings.emplace_back(
      "the one-way delays are not used: some are negative, so the two hosts' clocks differ; each round trip is split "
      "evenly");
  return true;
}

// irtt gives one-way delays beside its round trips.
void add_one_way_delays(const Records& records, const FitOptions& options, DelayColumns& delays,
                        std::vector<std::string>& warnings) {
  const auto reverse = column_called(records, "sd delay.send");
  const auto forward = column_called(records, "rd delay.receive");
  if (reverse && forward && !records.is_table() && !show_an_offset(records, *reverse, *forward, warnings))
    delays.reverse.emplace(records, *reverse, options.unit, warnings);
}

}  // namespace

bool DelayColumns::reads(std::size_t column) const {
  return std::ranges::any_of(std::array{&round_trip, &reverse, &forward}, [&](const std::optional<DelayColumn>* part) {
    return *part && ((*part)->index() == column || ((*part)->times() && (*part)->times()->from() == column));
  });
}

DelayColumns find_delays(const Records& records, const FitOptions& options, std::vector<std::string>& warnings) {
  const auto wanted = [&](const std::optional<std::string>& name, std::string_view setting) {
    if (records.program() == "ping" && name && to_number(*name)) {
      throw SettingError(setting, records.text().name() + " is ping output, which has no columns");
    }
    if (!name) throw SettingError(setting, "is required");
    return DelayColumn(records, find_column(records, *name, setting), options.unit, warnings);
  };
  DelayColumns delays;
  if (const std::optional<TimePair> times = find_two_times(records, options, warnings)) {
    delays.round_trip.emplace(records, *times);
  } else if (options.reverse_column || options.forward_column) {
    if (options.column) throw SettingError("column", "give either this, or --reverse-column and --forward-column");
    delays.reverse.emplace(wanted(options.reverse_column, "reverse-column"));
    delays.forward.emplace(wanted(options.forward_column, "forward-column"));
    delays.have_offset = show_an_offset(records, delays.reverse->index(), delays.forward->index(), warnings);
  } else if (options.column) {
    delays.round_trip.emplace(wanted(options.column, "column"));
  } else {
    delays.round_trip.emplace(records, find_round_trips(records, warnings), options.unit, warnings);
    warn_of_other_candidates(records, delays.round_trip->index(), warnings);
    add_one_way_delays(records, options, delays, warnings);
  }
  return delays;
}

}  // namespace aoi
