#include "logs/probes/pooling_guard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/words.hpp"
#include "logs/field_names.hpp"
#include "logs/lines/line_parts.hpp"
#include "logs/probes/counts.hpp"
#include "logs/reading.hpp"

namespace aoi {
namespace {

constexpr std::size_t most_fields = 64;
constexpr std::size_t most_values = 200;
constexpr std::size_t most_codes = 16;       // More numbers than this are a measurement, unless they take turns.
constexpr std::int64_t least_mean_size = 5;  // of more groups than that

// A field that keeps its value for long spells, as a phone's cell does, mostly tells of one path as time goes by.
constexpr std::int64_t long_spell = 20;
constexpr Contrast for_mixed_rows{.ratio = 1.5, .spreads = 1.5};
constexpr Contrast for_spells{.ratio = 3, .spreads = 3};
constexpr double least_explained_by_spells = 0.75;

// Words and whole numbers may label rows. Measurements do not, least of all those that go with the delay.
bool may_label_rows(const Column& column) {
  if (column.holds_dates) return false;
  if (!column.holds_numbers) return true;
  const Words words = words_of(column.name);
  const auto is_measured = [](const std::string& cell) { return is_value(cell) && !to_count(cell); };
  return !unit_in_name(column.name) && !names_a_delay(words) && !names_a_statistic(words) && !names_a_clock(words) &&
         !has_any(words, "jitter ipdv loss lost") && std::ranges::none_of(column.cells, is_measured);
}

// Whether a group without replies only describes losses, as an error's text or a size of 0 does. A dead host or a
// kind of event has about as many rows as the other groups.
bool describes_losses(const ProbeGroup& group, std::int64_t largest) {
  if (group.replies > 0) return false;
  return 2 * group.lost < largest || is_missing(group.name) || tells_of_failure(group.name) ||
         is_listed(lowercase(group.name), "0 false no");
}

std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '.' || c == '=' || c == '-';
  };
  return std::ranges::all_of(text, is_plain) ? text : in_quotes(text);
}

}  // namespace

PoolingGuard::PoolingGuard(const Records& records, const std::function<bool(std::size_t)>& is_free)
    : records_(records) {
  for (std::size_t i = 0; i < records.columns().size() && fields_.size() < most_fields; ++i) {
    if (is_free(i) && may_label_rows(records.columns()[i])) fields_.push_back({.column = i});
  }
  for (std::size_t i = 0, by_value = fields_.size(); i < by_value; ++i) {
    if (!records.columns()[fields_[i].column].holds_numbers)
      fields_.push_back({.column = fields_[i].column, .by_presence = true});
  }
}

void PoolingGuard::add(std::optional<double> ms, std::optional<double> stamp_ms) {
  ++rows_;
  if (stamp_ms) {
    rows_out_of_time_ += *stamp_ms > earliest_ms_ && *stamp_ms < latest_ms_;
    earliest_ms_ = std::min(earliest_ms_, *stamp_ms);
    latest_ms_ = std::max(latest_ms_, *stamp_ms);
  }
  for (Field& field : fields_) {
    if (field.has_many_values) continue;
    std::string_view cell = records_.cell(field.column);
    if (field.by_presence) cell = is_missing(cell) ? "" : "filled";
    std::vector<ProbeGroup>& groups = field.groups;
    const bool is_same = !groups.empty() && groups[field.current].name == cell;
    if (!is_same) {
      field.current = std::ranges::find(groups, cell, &ProbeGroup::name) - groups.begin();
      if (field.current == groups.size()) groups.push_back({.name = std::string(cell)});
      ++field.changes;
    }
    const bool may_be_measured = records_.columns()[field.column].holds_numbers && 20 * field.changes < 19 * rows_;
    field.has_many_values = groups.size() > (may_be_measured ? most_codes : most_values);
    groups[field.current].add(ms, is_same && was_lost_);
  }
  was_lost_ = !ms;
}

// Spells are long, or else many values pass and seldom come back. A log that is sorted by the field, and not by time,
// has none.
bool PoolingGuard::has_spells(const Field& field) const {
  const std::int64_t other_rows = rows_ - std::ranges::max(field.groups, {}, &ProbeGroup::size).size();
  const bool values_pass = field.groups.size() > 2 && 2 * field.changes < 3 * std::ssize(field.groups);
  return (other_rows > long_spell * field.changes / 2 || values_pass) && is_in_order_of_time();
}

double PoolingGuard::strength(const Field& field) const {
  if (field.has_many_values || field.groups.size() < 2) return 0;
  if (field.groups.size() > most_codes && rows_ < least_mean_size * std::ssize(field.groups)) return 0;
  std::vector<ProbeGroup> groups = field.groups;
  const std::int64_t largest = std::ranges::max(groups, {}, &ProbeGroup::size).size();
  std::erase_if(groups, [&](const ProbeGroup& group) { return describes_losses(group, largest); });
  const bool grades_delays = are_ranges_of_delay(groups);
  // A lost probe may be given the worst grade.
  if (grades_delays) groups.erase(std::ranges::max_element(groups, {}, &ProbeGroup::longest_ms));
  const double by_losses = losses_differ(groups, /*allows_for_bursts=*/is_in_order_of_time()) ? 0.5 : 0;
  if (grades_delays) return by_losses;
  if (!has_spells(field)) return std::max(delay_split(groups, for_mixed_rows), by_losses);
  const double explained = delay_split(groups, for_spells);
  const bool has_dead_group = std::ranges::count(groups, 0, &ProbeGroup::replies) > 0;
  return explained > least_explained_by_spells ? explained : has_dead_group ? by_losses : 0;
}

std::string PoolingGuard::finding() const {
  const Field* best = nullptr;
  double strongest = 0;
  for (const Field& field : fields_) {
    // Of fields that make the same groups, the first is named.
    if (const double found = strength(field); found > strongest + (field.by_presence ? 0.01 : 1e-9)) {
      strongest = found;
      best = &field;
    }
  }
  if (!best) return "";
  const std::string& name = records_.columns()[best->column].name;
  const std::string column = name.empty() || has(name, "=") ? std::to_string(best->column + 1) : name;
  const auto extremes = std::ranges::minmax(best->groups, {}, &ProbeGroup::size);
  const ProbeGroup& smallest = extremes.min;
  const ProbeGroup& largest = extremes.max;
  const bool has_odd_rows = best->groups.size() == 2 && 2 * smallest.size() < largest.size();
  const auto rows_of = [&](const ProbeGroup& group) {
    return shell_word(
        column + (best->by_presence ? (group.name.empty() ? "=" : "!=") : "=" + (has_odd_rows ? group.name : "VALUE")));
  };
  return fmt::format(
      "the column {} splits the rows into groups that differ: {}; if some failed, give --lost-where {}; if only some "
      "are the probes, --where {}; if all are, of one path, --pool",
      label(records_, best->column), describe_groups(best->groups), rows_of(smallest), rows_of(largest));
}

// Labels that fall by chance repeat in one row of as many as there are labels, and those that last in most.
std::string PoolingGuard::field_in_turns() const {
  constexpr std::int64_t least_by_chance = 16;
  for (const Field& field : fields_) {
    if (field.has_many_values || field.by_presence || field.groups.size() < 2) continue;
    // A longer cycle of numbers is more likely a narrow counter.
    if (field.groups.size() > most_codes && records_.columns()[field.column].holds_numbers) continue;
    const std::int64_t by_chance = rows_ / std::ssize(field.groups);
    if (by_chance >= least_by_chance && 4 * (rows_ - field.changes) < by_chance) return label(records_, field.column);
  }
  return "";
}

}  // namespace aoi
