#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logs/options.hpp"
#include "logs/probes/counter_check.hpp"
#include "logs/probes/counts.hpp"
#include "logs/probes/host_fields.hpp"
#include "logs/probes/outcomes.hpp"
#include "logs/probes/stray_rows.hpp"
#include "logs/probes/summary_fields.hpp"
#include "logs/selection.hpp"
#include "logs/time_column.hpp"

namespace aoi {

// The fields that say which probe a record is about, and what became of it. Those that the options leave open are found
// by their names.
class ProbeFields {
 public:
  // `delay` is the column of delays, and the probes are the records that have it. Unless `separates_paths` is set,
  // probes that share one counter belong to one host, whatever a field like `name` says.
  ProbeFields(const Selection& selection, std::size_t delay, const FitOptions& options, bool separates_paths,
              std::vector<std::string>& warnings);
  ProbeFields(const ProbeFields&) = delete;
  ProbeFields& operator=(const ProbeFields&) = delete;

  void take_new_columns();  // Call this first for each record.

  const HostFields& hosts() const { return hosts_; }
  const SummaryFields& summaries() const { return summaries_; }
  const StrayRows& strays() const { return strays_; }
  const Outcomes& outcomes() const { return outcomes_; }
  bool has_sequences() const { return !sequences_.empty(); }
  bool is_marked_lost() const { return lost_rows_.any_passes(records_); }  // by --lost-where
  // Whether the column is about the probes, and has no role that would explain why it splits them.
  bool is_free(std::size_t column) const;
  bool has_role(std::size_t column) const;
  std::optional<std::int64_t> sequence();
  std::vector<std::int64_t> first_sequences() const;  // those of the first rows
  std::optional<double> stamp_ms();
  Outcome outcome(std::optional<double> delay_ms);

 private:
  using Columns = std::vector<std::size_t>;

  bool may_describe_probes(std::size_t index) const;
  void assign_role(std::size_t index);
  void choose_sequences(const CounterCheck& check);
  void doubt_unnamed_counters(const Columns& checked);
  bool is_one_series() const;
  void find_clock();
  void take_clock(std::size_t index, std::optional<TimeUnit> delay_unit);
  Columns named(const std::string& column, std::string_view setting) const;

  const Selection& selection_;
  const Records& records_;
  FieldOptions options_;
  std::size_t delay_;
  std::vector<std::string>& warnings_;
  std::size_t columns_seen_ = 0;
  std::vector<Column> siblings_;  // These are the delay's namesakes under other keys.
  HostFields hosts_;
  Columns sequences_;
  Columns counters_;  // These number the probes if no sequence does.
  std::optional<CountReader> numbers_;
  Columns statuses_;  // These are the fields that Outcomes reads.
  Columns indices_;   // A data frame's index numbers the probes if nothing else does.
  std::optional<TimeColumn> clock_;
  SummaryFields summaries_;
  StrayRows strays_;
  Outcomes outcomes_;
  RowTest lost_rows_;
};

}  // namespace aoi
