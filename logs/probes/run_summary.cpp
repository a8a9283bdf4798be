#include "logs/probes/run_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace aoi {
namespace {

// Some programs include duplicates in their mean.
bool means_agree(const RunSummary& summary, const RunTotals& read) {
  constexpr double rounding_error = 0.02;  // Delays are printed to two or three digits.
  if (!summary.mean_ms || read.replies == 0 || read.unreadable > 0 || read.has_failed_delays) return true;
  const auto matches = [&](double sum_ms, std::int64_t count) {
    return std::abs(sum_ms / static_cast<double>(count) - *summary.mean_ms) <=
           rounding_error * *summary.mean_ms + summary.mean_precision_ms;
  };
  return matches(read.sum_ms, read.replies) ||
         matches(read.sum_ms + read.duplicates_ms, read.replies + read.duplicates);
}

}  // namespace

void RunSummary::merge(const RunSummary& next_line) {
  if (next_line.sent) sent = next_line.sent;
  if (next_line.received) received = next_line.received;
  duplicates += next_line.duplicates;
  if (next_line.duration_ms) duration_ms = next_line.duration_ms;
  if (mean_ms) return;
  mean_ms = next_line.mean_ms;
  mean_precision_ms = next_line.mean_precision_ms;
}

void apply_summary(const RunSummary& summary, const RunTotals& read, std::int64_t errors, bool is_numbered,
                   ProbeRun& run, DelayLog& log) {
  const auto report = [&](const std::string& difference) {
    if (log.summary_mismatches++ == 0)
      log.first_summary_mismatch = fmt::format("the log's own summary (row {}) {}", summary.row, difference);
  };
  const std::int64_t received = summary.received.value_or(read.replies);
  const bool lacks_lines = received > read.replies + std::max({errors, read.duplicates, summary.duplicates});
  log.summarised_replies += received;
  if (lacks_lines || received < read.replies - read.unreadable) {
    report(fmt::format("counts {} replies, but {} were read", received, read.replies));
  } else if (!means_agree(summary, read)) {
    report(fmt::format("gives a mean of {:.6g} ms, but the replies that were read have {:.6g} ms", *summary.mean_ms,
                       read.sum_ms / static_cast<double>(read.replies)));
  }

  run.duration_ms = summary.duration_ms;
  if (!summary.sent) return;
  run.lost_by_summary = std::max<std::int64_t>(*summary.sent - received, 0);
  if (lacks_lines) {
    if (is_numbered) run.lost = std::min(run.lost_by_summary, run.lost);
    return;
  }
  // fping -l takes a duplicate for one more probe.
  const std::int64_t counted_twice = std::clamp<std::int64_t>(received - read.replies, 0, read.unmarked_duplicates);
  run.probes =
      std::max(*summary.sent - counted_twice, is_numbered || summary.may_omit_failures ? run.probes : read.replies);
  run.lost = run.probes - read.replies;
}

}  // namespace aoi
