#include "logs/measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "base/words.hpp"
#include "logs/time_column.hpp"

namespace aoi {
namespace {

constexpr std::size_t max_updates = 30'000'000;  // about 1 GB
constexpr std::string_view generated_words = "generated generation gen sent send created pub published tx";
constexpr std::string_view received_words = "received reception receive recv arrived arrival sub delivered rx";

struct Update {
  Instant received;
  Instant generated;

  auto operator<=>(const Update&) const = default;
};

// The column that is wanted or, if none is, the only column of times with one of `words` in its name.
std::size_t find_times(const TableReader& table, const std::optional<std::string>& wanted, std::string_view setting,
                       std::string_view words) {
  if (wanted) return find_column(table, *wanted, setting);
  const auto suits = [&](const Column& column) {
    return !column.example.empty() && is_named(column, words) &&
           !is_named(column, "bytes packets count id seq rate power");
  };
  if (std::ranges::count_if(table.columns(), suits) != 1) {
    throw SettingError(
        setting, fmt::format("say which column has the times at which updates were {}; the choices are {}", setting,
                             list_columns(table)));
  }
  return std::ranges::find_if(table.columns(), suits) - table.columns().begin();
}

// The unit in which to hold both columns: the finer, so that no digit is lost, or seconds beside dates.
std::optional<TimeUnit> common_unit(const TimeColumn& a, const TimeColumn& b) {
  if (!a.holds_dates() && !b.holds_dates())
    return a.unit() && b.unit() ? std::min(a.unit(), b.unit()) : std::max(a.unit(), b.unit());
  if (a.unit() && b.unit()) return TimeUnit::s;
  throw SettingError("unit", "one column has dates, so say in what unit the other counts from 1970: s, ms, us or ns");
}

std::deque<Update> read_updates(TableReader& table, TimeColumn& generated, TimeColumn& received, Measurement& result) {
  std::deque<Update> updates;
  while (table.next_row()) {
    const std::optional<Instant> from = generated.read(result.unit);
    const std::optional<Instant> to = received.read(result.unit);
    if (from && !to && received.is_missing()) {
      ++result.lost;
    } else if (table.overflows()) {
      count_skipped(result.skipped, "with more cells than the header", table.row());
    } else if (!from || !to) {
      count_skipped(result.skipped, "with no number or ISO 8601 time", table.row());
    } else if (*to < *from) {
      count_skipped(result.skipped, "received before being generated", table.row());
    } else if (updates.size() == max_updates) {
      table.fail(fmt::format("more than the limit of {} updates", max_updates));
    } else {
      updates.push_back({*to, *from});
    }
  }
  return updates;
}

// Adds up the sawtooth of sorted updates. Those that land together make one tooth, and none of them is late.
void integrate(const std::deque<Update>& updates, Measurement& result) {
  long double area = 0;
  long double peaks = 0;
  long double delays = 0;
  std::int64_t peak_count = 0;
  Instant now = updates.front().received;
  std::optional<Instant> freshest;
  double peak = 0;  // the AoI just before `now`, until it is counted
  for (const auto& [received, generated] : updates) {
    if (received > now) {
      peak = received - *freshest;
      area += (received - now) * (peak + (now - *freshest)) / 2;
      result.largest_aoi = std::max(result.largest_aoi, peak);
      now = received;
    }
    delays += received - generated;
    if (freshest && generated <= *freshest) {
      ++(generated < *freshest ? result.out_of_order : result.duplicates);
      continue;
    }
    freshest = generated;
    if (peak > 0) {
      peaks += std::exchange(peak, 0);
      ++peak_count;
    }
  }
  result.duration = now - updates.front().received;
  result.average_aoi = static_cast<double>(area / result.duration);
  result.mean_delay = static_cast<double>(delays / static_cast<long double>(updates.size()));
  if (peak_count > 0) result.peak_aoi = static_cast<double>(peaks / static_cast<long double>(peak_count));
}

void express_in(TimeUnit unit, Measurement& result) {
  for (double* time : {&result.average_aoi, &result.largest_aoi, &result.mean_delay, &result.duration}) {
    *time = convert(*time, *result.unit, unit);
  }
  if (result.peak_aoi) result.peak_aoi = convert(*result.peak_aoi, *result.unit, unit);
  result.unit = unit;
}

}  // namespace

Measurement measure_log(const std::filesystem::path& path, const MeasureOptions& options) {
  TextReader text(path);
  TableReader table(text);
  Measurement result;
  const std::size_t from = find_times(table, options.generated, "generated", generated_words);
  const std::size_t to = find_times(table, options.received, "received", received_words);
  if (from == to) throw SettingError("received", "this is also the column of generation times");
  TimeColumn generated(table, from, options.unit, result.warnings);
  TimeColumn received(table, to, options.unit, result.warnings);
  result.source = fmt::format("generated in column {}, received in column {}", label(table, from), label(table, to));
  result.unit = common_unit(generated, received);

  std::deque<Update> updates = read_updates(table, generated, received, result);
  if (!std::ranges::is_sorted(updates)) std::ranges::sort(updates);
  if (updates.empty() || updates.front().received == updates.back().received) {
    text.fail(fmt::format("the AoI needs receptions at two different times, and there are {} ({}){}",
                          updates.empty() ? "none" : "fewer", result.source,
                          result.skipped.empty() ? "" : "; skipped " + describe(result.skipped)));
  }
  result.updates = std::ssize(updates);
  integrate(updates, result);
  if (options.unit) express_in(*options.unit, result);

  if (!result.skipped.empty()) result.warnings.push_back("rows of the log were not used: " + describe(result.skipped));
  if ((generated.has_zones() || received.has_zones()) && (generated.lacks_zones() || received.lacks_zones())) {
    result.warnings.emplace_back("some times have a zone and some have none; those with none are taken as UTC");
  }
  return result;
}

}  // namespace aoi
