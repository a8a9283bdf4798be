#include "logs/probes/probe_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/words.hpp"
#include "logs/field_names.hpp"
#include "logs/probes/siblings.hpp"
#include "logs/reading.hpp"

// Gives each field of a log a role, by the words of its name and by its first values: host, source, sequence number,
// timestamp, part of a summary, or outcome.
namespace aoi {
namespace {

// Whether the name is that of a counter of probes, such as LoRaWAN's fCnt, and not of errors or bytes.
bool names_a_probe_counter(std::string_view name) {
  const Words words = words_of(name.substr(name.rfind('.') + 1));
  return has_any(words, "counter cnt fcnt") && std::ranges::all_of(words, [](const std::string& word) {
           return is_listed(word, "counter cnt fcnt f frame packet pkt msg message probe ping up uplink");
         });
}

bool is_frame_index(const Column& column) {
  return column.name == Column::frame_index || (!column.beside.empty() && last_key(column) == "index");
}

}  // namespace

ProbeFields::ProbeFields(const Selection& selection, std::size_t delay, const FitOptions& options, bool separates_paths,
                         std::vector<std::string>& warnings)
    : selection_(selection),
      records_(selection.records()),
      options_(options.fields),
      delay_(delay),
      warnings_(warnings),
      hosts_(records_, delay,
             options_.host_column ? std::optional(named(*options_.host_column, "host-column")) : std::nullopt,
             [this](std::size_t column) { return may_describe_probes(column); }),
      summaries_(records_, delay),
      strays_(records_, delay, hosts_),
      outcomes_(records_, delay, warnings),
      lost_rows_(records_, options_.lost_where, "lost-where") {
  constexpr std::size_t most_siblings = 100;
  for (const Column& column : records_.columns()) {
    if (siblings_.size() < most_siblings && are_siblings(column, records_.columns()[delay]))
      siblings_.push_back({.name = column.name, .list = column.list});
  }
  if (options_.sequence_column) sequences_ = named(*options_.sequence_column, "sequence-column");
  take_new_columns();
  if (sequences_.empty()) sequences_ = counters_;
  hosts_.settle(options.host);
  const CounterCheck check(selection, hosts_, options_);
  if (!separates_paths && !sequences_.empty() && check.runs_through_sources(sequences_[0])) hosts_.pool_sources();
  const Columns checked = sequences_;
  choose_sequences(check);
  if (!sequences_.empty()) numbers_.emplace(records_.columns()[sequences_[0]]);
  if (!options_.time_column) find_clock();
  for (const std::size_t column : named(options_.time_column.value_or(std::string(no_field)), "time-column"))
    take_clock(column, options.unit);
  if (!options_.sequence_column && !numbers_ && is_one_series()) doubt_unnamed_counters(checked);
}

ProbeFields::Columns ProbeFields::named(const std::string& column, std::string_view setting) const {
  if (column == no_field) return {};
  const std::size_t index = find_column(records_, column, setting);
  if (index == delay_) throw SettingError(setting, "the delays are read from this column");
  return {index};
}

void ProbeFields::take_new_columns() {
  while (columns_seen_ < records_.columns().size()) assign_role(columns_seen_++);
}

bool ProbeFields::may_describe_probes(std::size_t index) const {
  const Column& column = records_.columns()[index];
  const Column& delay = records_.columns()[delay_];
  const bool is_internal = column.name.starts_with("__");  // Windows' __SERVER is the sender
  return index != delay_ && !is_internal && (delay.list.starts_with(column.list) || column.goes_with(delay)) &&
         !is_of_a_sibling(column, delay, siblings_);
}

void ProbeFields::assign_role(std::size_t index) {
  const Column& column = records_.columns()[index];
  const Column& delay = records_.columns()[delay_];
  if (!may_describe_probes(index)) return;
  const Words words = words_of(column.name);
  const std::string last = words.empty() ? "" : words.back();
  strays_.consider(index);
  const bool is_named_by_user = std::ranges::count(sequences_, index) > 0;
  if (is_named_by_user || hosts_.consider(index) || summaries_.consider(index) || !column.goes_with(delay)) return;
  if (has_any(words, "seq seqno sequence seqnum") ||
      (has_any(words, "packet") && is_listed(last, "id no nr num number")) ||
      (lowercase(column.name) == "ping" && counts_up(column))) {
    if (!options_.sequence_column) sequences_.push_back(index);
  } else if (is_frame_index(column)) {
    indices_.push_back(index);
  } else if (names_a_probe_counter(column.name)) {
    if (!options_.sequence_column) counters_.push_back(index);
  } else if (std::ranges::count(options_.lost_where, no_field) == 0 && !lost_rows_.tests(index)) {
    if (outcomes_.consider(index)) statuses_.push_back(index);
  }
}

// Replies and timeouts may have their numbers under keys of their own, and the fuller column then speaks for both.
void ProbeFields::choose_sequences(const CounterCheck& check) {
  const std::vector<Column>& columns = records_.columns();
  const Columns found = sequences_;
  std::optional<std::string> first_objection;
  std::erase_if(sequences_, [&](std::size_t own) {
    std::size_t fullest = own;
    for (const std::size_t other : found) {
      if (last_key(columns[other]) == last_key(columns[own]) &&
          columns[other].cells.size() > columns[fullest].cells.size())
        fullest = other;
    }
    const std::optional<std::string> objection = check.objection_to(fullest);
    if (!first_objection) first_objection = objection;
    return objection.has_value();
  });
  if (sequences_.empty() && first_objection && !first_objection->empty()) warnings_.push_back(*first_objection);
  if (!found.empty() || indices_.empty() || options_.sequence_column || !is_one_series()) return;
  const Column& index = columns[indices_[0]];
  if (epoch_unit(index) || !counts_with_gaps(index)) return;
  sequences_ = {indices_[0]};
  warnings_.emplace_back(
      "the gaps in the index are taken for lost probes; if rows were only left out, give --sequence-column none");
}

bool ProbeFields::is_one_series() const {
  return !hosts_.has_several_hosts() && !hosts_.has_several_sources() && options_.where.empty();
}

void ProbeFields::doubt_unnamed_counters(const Columns& checked) {
  for (std::size_t i = 0; i < records_.columns().size(); ++i) {
    const Column& column = records_.columns()[i];
    if (!is_free(i) || has_role(i) || std::ranges::count(checked, i) > 0 || epoch_unit(column) ||
        unit_in_name(column.name) || names_a_clock(words_of(column.name)) || !counts_with_gaps(column))
      continue;
    return warnings_.push_back(
        fmt::format("the column {} counts up with gaps, which are not taken for losses; if it numbers the probes, give "
                    "--sequence-column {}",
                    label(records_, i), i + 1));
  }
}

// Takes the first column that is a clock in a known unit. The probes' own fields are preferred to those of the record
// around them.
void ProbeFields::find_clock() {
  const Column& delay = records_.columns()[delay_];
  for (const bool is_own : {true, false}) {
    for (std::size_t i = 0; i < records_.columns().size(); ++i) {
      const Column& column = records_.columns()[i];
      if (i == delay_ || column.goes_with(delay) != is_own || !(is_own || delay.list.starts_with(column.list)))
        continue;
      const Words words = words_of(column.name);
      const bool is_named_so = names_a_clock(words) && !names_a_delay(words) && !summaries_.counts_in(i);
      const std::optional<TimeUnit> epoch =
          is_named_so || is_frame_index(column) || !records_.has_header() ? epoch_unit(column) : std::nullopt;
      if (!column.holds_dates && !is_named_so && !epoch && !has_times_of_day(column)) continue;
      std::vector<std::string> ignored_warnings;
      if (clock_.emplace(records_, i, options_.time_unit ? options_.time_unit : epoch, ignored_warnings).unit()) return;
    }
  }
  clock_.reset();
}

void ProbeFields::take_clock(std::size_t index, std::optional<TimeUnit> delay_unit) {
  const Column& column = records_.columns()[index];
  if (column.example.empty() && !has_times_of_day(column))
    throw SettingError("time-column", fmt::format("the column {} holds no times, but {}", label(records_, index),
                                                  list_values(column)));
  std::vector<std::string> ignored_warnings;
  if (clock_.emplace(records_, index, options_.time_unit ? options_.time_unit : epoch_unit(column), ignored_warnings)
          .unit())
    return;
  clock_->set_unit(delay_unit.value_or(TimeUnit::s));
  warnings_.push_back(
      fmt::format("the column {} does not say its unit, and is read in {}; if that is wrong, give --time-unit",
                  label(records_, index), to_string(*clock_->unit())));
}

Outcome ProbeFields::outcome(std::optional<double> delay_ms) {
  return is_marked_lost() ? Outcome::failed : outcomes_.of_record(delay_ms);
}

bool ProbeFields::is_free(std::size_t column) const {
  return may_describe_probes(column) && records_.program().empty() && !hosts_.tells_apart_by(column) &&
         std::ranges::count(sequences_, column) == 0 && !summaries_.counts_in(column);
}

bool ProbeFields::has_role(std::size_t column) const {
  const auto has_it = [&](const Columns* columns) { return std::ranges::count(*columns, column) > 0; };
  return lost_rows_.tests(column) || selection_.tests(column) || (clock_ && clock_->index() == column) ||
         hosts_.includes(column) || std::ranges::any_of(std::array{&sequences_, &counters_, &statuses_}, has_it);
}

std::optional<std::int64_t> ProbeFields::sequence() {
  return numbers_ ? numbers_->read(first_cell(records_, sequences_)) : std::nullopt;
}

std::vector<std::int64_t> ProbeFields::first_sequences() const {
  return sequences_.empty() ? std::vector<std::int64_t>{} : counts_in(records_.columns()[sequences_[0]]);
}

// A clock is only a help, so a cell of it that cannot be read is no reason to refuse the log.
std::optional<double> ProbeFields::stamp_ms() {
  try {
    const std::optional<Instant> time = clock_ ? clock_->read(TimeUnit::s) : std::nullopt;
    return time ? std::optional(1e3 * (*time - Instant{})) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace aoi
