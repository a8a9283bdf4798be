#include "logs/measure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <iterator>
#include <map>
#include <utility>

#include "base/words.hpp"
#include "logs/clock_jumps.hpp"
#include "logs/probes/hosts.hpp"
#include "logs/probes/pooling_guard.hpp"
#include "logs/probes/probe_fields.hpp"
#include "logs/real_time.hpp"
#include "logs/selection.hpp"
#include "logs/time_pair.hpp"

// Measures the AoI from the times at which updates were generated and received. Both columns are brought to one unit,
// and each source's updates are sorted by reception and integrated apart, since one source's update does not refresh
// another's value.
namespace aoi {
namespace {

constexpr std::size_t max_updates = 30'000'000;  // about 1 GB

struct SourceRows {
  std::string name{};
  std::deque<Update> updates{};
  std::int64_t lost = 0;
};

// The rows of each source, in the order in which the log first names them. A row without a name belongs to the source
// of the row before.
class SourceList {
 public:
  explicit SourceList(const Records& table) : table_(table) {}

  SourceRows& find(const std::string& name) {
    if (all.empty()) all.emplace_back();
    unnamed += name.empty();
    if (name.empty() || name == all[current_].name) return all[current_];
    current_ = places_.try_emplace(name, places_.size()).first->second;
    if (current_ == Hosts::most) table_.fail(fmt::format("past the limit of {} sources", Hosts::most));
    all.resize(places_.size());
    all[current_].name = name;
    return all[current_];
  }

  std::deque<SourceRows> all;
  std::int64_t unnamed = 0;

 private:
  const Records& table_;
  std::map<std::string, std::size_t> places_;
  std::size_t current_ = 0;
};

// Returns the column that the user named, or else the only column of times with a word from the first list that fits.
std::size_t find_times(const Records& table, const std::optional<std::string>& wanted, std::string_view setting,
                       std::initializer_list<std::string_view> lists) {
  if (wanted) return find_column(table, *wanted, setting);
  for (const std::string_view words : lists) {
    if (const std::optional<std::size_t> found = find_times_named(table, words)) return *found;
  }
  throw SettingError(
      setting,
      fmt::format("say which column has the times at which updates were {}, as numbers or ISO 8601; the choices are {}",
                  setting, list_columns(table)));
}

// A source is measured up to its last update, so one that dies would look fresh.
void warn_of_silence(const std::deque<SourceRows>& sources, std::vector<std::string>& warnings) {
  constexpr double long_silence = 20;  // times its mean interval
  const auto span_of = [](const SourceRows& source) {
    return std::ranges::minmax(source.updates, {}, &Update::received);
  };
  std::optional<Instant> end;
  for (const SourceRows& source : sources) {
    if (!source.updates.empty()) end = std::max(end, std::optional(span_of(source).max.received));
  }
  std::vector<std::string> silent;
  for (const SourceRows& source : sources) {
    if (source.updates.size() < 2) continue;
    const auto [first, last] = span_of(source);
    const double interval = (last.received - first.received) / static_cast<double>(source.updates.size() - 1);
    if (*end - last.received > long_silence * interval) silent.push_back(source.name);
  }
  if (!silent.empty())
    warnings.push_back("these fall silent long before the log ends, and are measured only until then: " +
                       list_hosts(silent));
}

std::deque<SourceRows> read_sources(Selection& selection, TimePair& times, const MeasureOptions& options,
                                    Measurement& result) {
  const Records& table = selection.records();
  std::vector<std::string> field_warnings;
  ProbeFields fields(selection, times.from(), {.host = options.host, .fields = options.fields},
                     options.host || !options.weights.empty(), field_warnings);
  field_warnings.clear();  // So far they are about the numbers and clocks of probes, which are not used here.
  PoolingGuard guard(table, [&](std::size_t column) { return fields.is_free(column) && column != times.to(); });
  SourceList sources(table);
  std::size_t updates = 0;
  selection.for_each([&] {
    if (!table.owns(times.from())) return;
    SourceRows& source = sources.find(fields.hosts().sender());
    const auto [from, to] = times.read();
    if (options.host && !goes_by(source.name, *options.host)) return;
    const std::optional<double> delay = from && to && *from < *to ? std::optional(*to - *from) : std::nullopt;
    const bool has_failed = fields.outcome(delay) == Outcome::failed || (!to && times.lacks_end());
    // A poll that failed has no time of generation either.
    if (has_failed && (from || (times.lacks_start() && !fields.hosts().sender().empty()))) {
      ++source.lost;
    } else if (table.overflows()) {
      count_skipped(result.skipped, "with more cells than the header", table.row());
    } else if (!from || !to) {
      count_skipped(result.skipped, "with no number or ISO 8601 time", table.row());
    } else if (*to < *from) {
      count_skipped(result.skipped, "received before being generated", table.row());
    } else if (++updates > max_updates) {
      table.fail(fmt::format("more than the limit of {} updates", max_updates));
    } else {
      source.updates.push_back({*to, *from});
      guard.add(result.unit ? convert(*to - *from, *result.unit, TimeUnit::ms) : 1);
    }
  });

  result.source += fields.outcomes().overruling();
  std::ranges::move(field_warnings, std::back_inserter(result.warnings));
  fields.hosts().warn_of_unnamed(sources.unnamed, result.warnings);
  std::vector<std::string> names;
  for (const SourceRows& source : sources.all) {
    if (!source.name.empty()) names.push_back(source.name);
  }
  const auto require_source = [&](std::string_view setting, const std::string& wanted) {
    if (std::ranges::none_of(names, [&](const std::string& name) { return goes_by(name, wanted); }))
      fail_without_host(table, setting, wanted, names);
  };
  for (const auto& [name, weight] : options.weights) require_source("weight", name);
  if (options.host) require_source("host", *options.host);
  std::erase_if(sources.all, [](const SourceRows& source) { return source.updates.empty() && source.lost == 0; });
  if (sources.all.size() > 1 && fields.hosts().names_labels()) {
    result.warnings.push_back(
        fmt::format("the labels{} are taken for {} sources; if they are one, give --host-column none",
                    fields.hosts().in_words(), sources.all.size()));
  }
  if (sources.all.size() == 1 && !options.fields.pools && !options.fields.host_column) {
    if (const std::string split = guard.finding(); !split.empty()) {
      result.warnings.push_back(split + "; if they are sources, name it with --host-column");
    } else if (const std::string field = guard.field_in_turns(); !field.empty() && !fields.hosts().is_pooled()) {
      result.warnings.push_back(
          fmt::format("the values of the column {} take turns; if they are sources, name it with --host-column, or "
                      "else give --pool",
                      field));
    }
  }
  warn_of_silence(sources.all, result.warnings);
  return std::move(sources.all);
}

// A source's full name counts before any part of it.
double weight_of(const std::string& source, const MeasureOptions& options) {
  double found = 1;
  for (const auto& [name, weight] : options.weights) {
    if (name == source) return weight;
    if (goes_by(source, name)) found = weight;
  }
  return found;
}

void warn_of_units(const std::deque<Update>& updates, const Sawtooth& seen, std::vector<std::string>& warnings) {
  constexpr double unlikely_span_ratio = 100;
  const double span_ratio = seen.duration / (updates.back().generated - updates.front().generated);
  if (updates.size() > 2 && std::isfinite(span_ratio) && span_ratio > 0 &&
      std::max(span_ratio, 1 / span_ratio) > unlikely_span_ratio) {
    warnings.push_back(fmt::format(
        "the receptions span {:.4g} times as long as the generations, so the two columns may be in different units",
        span_ratio));
  }
  constexpr double unlikely_ratio = 1000;
  if (seen.mean_delay > unlikely_ratio * seen.duration)
    warnings.emplace_back("the delays are far longer than the log, so the two columns may count from different times");
}

Sawtooth weighted_mean(const std::vector<MeasuredSource>& sources) {
  Sawtooth all;
  double weights = 0;
  double peak_weights = 0;
  for (const MeasuredSource& source : sources) {
    all.updates += source.updates;
    all.out_of_order += source.out_of_order;
    all.duplicates += source.duplicates;
    weights += source.duration > 0 ? source.weight : 0;
    peak_weights += source.peak_aoi ? source.weight : 0;
  }
  for (const MeasuredSource& source : sources) {
    all.mean_delay += static_cast<double>(source.updates) / static_cast<double>(all.updates) * source.mean_delay;
    if (source.duration == 0) continue;
    all.average_aoi += source.weight / weights * source.average_aoi;
    if (source.peak_aoi) all.peak_aoi = all.peak_aoi.value_or(0) + source.weight / peak_weights * *source.peak_aoi;
    all.largest_aoi = std::max(all.largest_aoi, source.largest_aoi);
    all.duration = std::max(all.duration, source.duration);
  }
  return all;
}

std::string age_text(double value, std::optional<TimeUnit> unit) {
  if (!unit) return number_text(value, 4);
  const double ms = convert(value, *unit, TimeUnit::ms);
  return ms < 1e4 ? number_text(ms, 4) + " ms" : time_text(ms);
}

// Sorts the updates and integrates them. Returns also what a jump of a clock did to the average, if it did much.
std::pair<Sawtooth, std::string> integrate_source(std::deque<Update>& updates, std::optional<TimeUnit> unit) {
  constexpr double ruling_ratio = 2;
  constexpr double overlaid_ratio = 1.1;
  const std::optional<DelayStep> step = find_delay_step(updates);
  const std::optional<Restarts> restarts = find_restarts(updates);
  if (!std::ranges::is_sorted(updates)) std::ranges::sort(updates);
  Sawtooth seen = integrate_sawtooth(updates);
  if (step && seen.average_aoi > ruling_ratio * step->aoi_without) {
    seen.gaps.reset();
    return {seen, fmt::format("the delays step by {} and stay there, as after a jump of one clock, and that rules the "
                              "average; without it the AoI is {}",
                              age_text(step->size, unit), age_text(step->aoi_without, unit))};
  }
  if (restarts && restarts->aoi_apart > overlaid_ratio * seen.average_aoi) {
    return {seen, fmt::format("the times go back at {}, as after a restart, a wrap or a change of source, so parts of "
                              "the log overlap; taken apart, their AoI is {}",
                              counted(restarts->count, "row"), age_text(restarts->aoi_apart, unit))};
  }
  return {seen, ""};
}

void warn_of_sources(const std::vector<MeasuredSource>& sources, Measurement& result) {
  const auto time = [&](double value) { return age_text(value, result.unit); };
  std::vector<std::string> silent;
  std::vector<const MeasuredSource*> with_gaps;
  for (const MeasuredSource& source : sources) {
    if (source.duration == 0) silent.push_back(source.name);
    if (source.gaps) with_gaps.push_back(&source);
  }
  if (!silent.empty())
    result.warnings.push_back(
        fmt::format("the mean leaves out what was not heard from at two different times: {}", list_hosts(silent)));
  if (with_gaps.empty()) return;
  const RulingGaps& gaps = *with_gaps[0]->gaps;
  result.warnings.push_back(fmt::format(
      "{} the average{}, as an outage, a pause in the log or a jump of a clock would; without {} the AoI is {}{}",
      gaps.count == 1 ? fmt::format("one gap of {} rules", time(gaps.longest))
                      : fmt::format("{} gaps of up to {} rule", gaps.count, time(gaps.longest)),
      sources.size() > 1 ? " of " + in_quotes(with_gaps[0]->name) : "", gaps.count == 1 ? "it" : "them",
      time(gaps.aoi_without),
      with_gaps.size() > 1 ? fmt::format("; gaps also rule {}", counted(std::ssize(with_gaps) - 1, "other source"))
                           : ""));
}

}  // namespace

Measurement measure_log(TextReader text, const MeasureOptions& options) {
  Selection selection(text, options.fields.where);
  const Records& table = selection.records();
  Measurement result;
  const std::size_t from = find_times(table, options.generated, "generated", {generated_words, "sent send tx"});
  const std::size_t to = find_times(table, options.received, "received", {received_words});
  if (from == to) throw SettingError("received", "this is also the column of generation times");
  TimePair times(table, from, to, options.unit, result.warnings);
  result.source = fmt::format("generated in column {}, received in column {}", label(table, from), label(table, to));
  result.unit = times.unit();

  std::vector<MeasuredSource> sources;
  bool has_checked_units = false;
  bool has_jump = false;
  for (auto& [name, updates, lost] : read_sources(selection, times, options, result)) {
    const auto [seen, jump] = integrate_source(updates, result.unit);
    MeasuredSource& source = sources.emplace_back(MeasuredSource{seen, name, weight_of(name, options), lost});
    if (!jump.empty() && !std::exchange(has_jump, true))
      result.warnings.push_back(name.empty() ? jump : fmt::format("for {}, {}", in_quotes(name), jump));
    if (source.duration > 0 && jump.empty() && !std::exchange(has_checked_units, true))
      warn_of_units(updates, source, result.warnings);
    if (options.unit) source.convert_times(*result.unit, *options.unit);
    result.lost += lost;
  }
  if (options.unit) result.unit = options.unit;
  static_cast<Sawtooth&>(result) = weighted_mean(sources);
  if (result.duration == 0) {
    text.fail(fmt::format("the AoI needs receptions at two different times, and there are {} ({}){}{}",
                          result.updates == 0 ? "none" : "fewer", result.source,
                          result.skipped.empty() ? "" : "; skipped " + describe(result.skipped),
                          sources.size() > 1 ? "; if its sources are one, give --host-column none" : ""));
  }
  warn_of_sources(sources, result);
  if (sources.size() > 1) result.sources = std::move(sources);
  if (!result.skipped.empty()) result.warnings.push_back("rows of the log were not used: " + describe(result.skipped));
  times.warn_of_zones(result.warnings);
  return result;
}

}  // namespace aoi
