#include <fmt/core.h>

#include <algorithm>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "logs/delay_log.hpp"
#include "logs/time_column.hpp"

namespace aoi {
namespace {

constexpr std::string_view delay_words = "rtt rttms delay delays latency lag ping round roundtrip";
constexpr std::string_view one_way_words = "way oneway forward reverse up down uplink downlink jitter";
constexpr std::string_view bookkeeping_words =
    "seq sequence id index n no nr number count ttl bytes size timestamp epoch date loss lost";
constexpr std::string_view clock_words = "time timestamp ts t epoch unix elapsed sent send tx";

// The one column that could hold round trips. Where there is a choice, the user makes it.
std::size_t find_round_trips(const TextReader& text, const TableReader& table) {
  std::vector<std::size_t> named_as_delays;
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    const Column& column = table.columns()[i];
    if (column.holds_dates || is_named(column, bookkeeping_words)) continue;
    if (is_named(column, delay_words)) {
      named_as_delays.push_back(i);
    } else if (column.holds_numbers) {
      others.push_back(i);
    }
  }
  const std::vector<std::size_t>& choices = named_as_delays.empty() ? others : named_as_delays;
  if (choices.size() == 1 && !is_named(table.columns()[choices[0]], one_way_words)) return choices[0];
  const auto is_whole = [](const Column& column) { return column.example.find('.') == std::string::npos; };
  if (!table.has_header() && table.columns().size() == 2 && std::ranges::all_of(table.columns(), is_whole)) {
    throw SettingError("column",
                       fmt::format("say which column of {} holds the round trips: {}; if it is one column with "
                                   "decimal commas, put a name such as rtt_ms above it",
                                   text.name(), list_columns(table)));
  }
  throw SettingError("column", fmt::format("say which column of {} holds the round trips, or give --reverse-column and "
                                           "--forward-column; the choices are {}",
                                           text.name(), list_columns(table)));
}

// One column of delays, read in milliseconds.
class DelayColumn {
 public:
  DelayColumn(const TableReader& table, std::size_t index, std::optional<TimeUnit> unit, DelayLog& log)
      : table_(table), index_(index), log_(log), unit_(find_unit(table.columns()[index], unit, log.warnings)) {}

  // None if the row has no usable delay, which is then counted in the log.
  std::optional<double> read() const {
    const auto number = table_.number(index_);
    if (!number && is_missing(table_.cell(index_))) {
      ++log_.lost;
      return std::nullopt;
    }
    if (table_.overflows()) return skip("with more cells than the header");
    if (!number) return skip("with no number");
    if (number->value < 0) return skip("with a negative delay");
    if (!number->unit && !unit_) {
      throw SettingError("unit", fmt::format("the log does not say in what unit column {} is (row {} has {}); "
                                             "choose from s, ms, us, ns",
                                             label(table_, index_), table_.row(), in_quotes(table_.cell(index_))));
    }
    const double delay = convert(number->value, number->unit ? *number->unit : *unit_, TimeUnit::ms);
    if (delay > max_delay_ms) {
      table_.fail(fmt::format("{} is past the limit of {:g} ms for a delay; check the column and its unit",
                              in_quotes(table_.cell(index_)), max_delay_ms));
    }
    return delay;
  }

  std::size_t index() const { return index_; }

  std::string describe() const {
    return fmt::format("column {}{}", label(table_, index_), unit_ ? " in " + to_string(*unit_) : "");
  }

 private:
  std::optional<double> skip(std::string_view reason) const {
    count_skipped(log_.skipped, reason, table_.row());
    return std::nullopt;
  }

  const TableReader& table_;
  std::size_t index_;
  DelayLog& log_;
  std::optional<TimeUnit> unit_;
};

// The unit in which a number is a time since 1970 that lies in the years 2001 to 2096.
std::optional<TimeUnit> epoch_unit(const Column& column) {
  const std::optional<Numeral> numeral = to_numeral(column.example);
  const double value = numeral ? to_number(numeral->plain).value_or(0) : 0;
  for (const TimeUnit unit : {TimeUnit::s, TimeUnit::ms, TimeUnit::us, TimeUnit::ns}) {
    const double seconds = convert(value, unit, TimeUnit::s);
    if (seconds >= 1e9 && seconds < 4e9) return unit;
  }
  return std::nullopt;
}

// The first column, besides the delays, that is a clock in a known unit.
std::optional<TimeColumn> find_clock(const TableReader& table, const std::vector<std::size_t>& delays) {
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    const Column& column = table.columns()[i];
    const bool is_named_so = is_named(column, clock_words) && !is_named(column, delay_words);
    const std::optional<TimeUnit> epoch = is_named_so || !table.has_header() ? epoch_unit(column) : std::nullopt;
    if (std::ranges::count(delays, i) > 0 || !(column.holds_dates || is_named_so || epoch)) continue;
    std::vector<std::string> unheeded;
    if (const TimeColumn clock(table, i, epoch, unheeded); clock.unit()) return clock;
  }
  return std::nullopt;
}

// A clock is only a help, so a cell of it that cannot be read is no reason to refuse the log.
std::optional<double> read_stamp_ms(TimeColumn& clock) {
  try {
    const std::optional<Instant> time = clock.read(TimeUnit::s);
    return time ? std::optional(1e3 * (*time - Instant{})) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

DelayLog read_delay_table(TextReader& text, const FitOptions& options, const ReplySink& sink) {
  DelayLog log{.round_trips = !options.reverse_column && !options.forward_column};
  if (!log.round_trips && options.column) {
    throw SettingError("column", "give either this, or --reverse-column and --forward-column");
  }
  TableReader table(text);
  const auto column = [&](const std::optional<std::string>& wanted, std::string_view setting) {
    if (!wanted && !log.round_trips) throw SettingError(setting, "is required");
    return DelayColumn(table, wanted ? find_column(table, *wanted, setting) : find_round_trips(text, table),
                       options.unit, log);
  };
  const DelayColumn first =
      log.round_trips ? column(options.column, "column") : column(options.reverse_column, "reverse-column");
  const auto second = log.round_trips ? std::nullopt : std::optional(column(options.forward_column, "forward-column"));
  log.source = second ? fmt::format("requests from {}, updates from {}", first.describe(), second->describe())
                      : "round trips from " + first.describe();

  std::optional<TimeColumn> clock = find_clock(table, {first.index(), second.value_or(first).index()});

  std::int64_t replies = 0;
  while (table.next_row()) {
    const std::optional<double> delay = first.read();
    const std::optional<double> forward = delay && second ? second->read() : delay;
    if (!forward) continue;
    const double share = second ? 1 : 0.5;
    sink({share * *delay, share * *forward, 0, log.lost + replies++, clock ? read_stamp_ms(*clock) : std::nullopt});
  }
  log.runs = {{.probes = log.lost + replies}};
  if (replies == 0) {
    text.fail(fmt::format("found no {}: {}", log.source,
                          log.skipped.empty() ? "every value is missing" : "skipped " + describe(log.skipped)));
  }
  return log;
}

}  // namespace aoi
