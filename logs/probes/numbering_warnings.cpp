#include "logs/probes/numbering_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace aoi {
namespace {

std::string explain(Ambiguity ambiguity, std::int64_t value, std::int64_t row) {
  switch (ambiguity) {
    case Ambiguity::gap_or_restart:
      return fmt::format(
          "skip {} at once (row {}), which are counted as lost; if they began again there instead, split the log at "
          "that row",
          value, row);
    case Ambiguity::gap_or_disorder:
      return fmt::format(
          "skip {} at once (row {}), which are counted as lost although the times do not allow for them; if the rows "
          "are out of order, sort them by time, or if they began again there, split the log",
          value, row);
    case Ambiguity::restart_or_wrap:
      return fmt::format(
          "go back to {} (row {}), which is taken for a new run; if they wrapped round instead, the probes lost there "
          "are not counted, and if the rows are out of order, sort them by time",
          value, row);
    case Ambiguity::duplicate_or_restart:
      return fmt::format(
          "repeat just before row {}, where duplicates cannot be told from a new run; delete the duplicates, or split "
          "the log there",
          row);
    case Ambiguity::hidden_cycles: break;
  }
  return fmt::format(
      "had time to wrap round unseen before row {}, and the losses there are counted as {}; if that is wrong, split "
      "the log at that row",
      row, value);
}

}  // namespace

void NumberingWarnings::finish(std::int64_t numbers_in_gaps) {
  for (const auto& [ambiguity, doubt] : doubts)
    warnings_.push_back("the probes' numbers " + explain(ambiguity, doubt.value, doubt.row));
  // The first rows may not have shown a shared counter, as when they are all of one host.
  const std::int64_t overlap = std::max(overlap_, numbers_in_gaps - numbers_.missing());
  if (repeats_ || overlap == 0) return;
  warnings_.push_back(fmt::format(
      "the probes' numbers never repeat, and {} that count as lost are on the rows of another run or host; if one "
      "counter runs through them all, give --sequence-column none, or sort by it and give --host-column none",
      overlap));
}

}  // namespace aoi
