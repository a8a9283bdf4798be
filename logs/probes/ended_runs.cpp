#include "logs/probes/ended_runs.hpp"

#include <algorithm>
#include <utility>

namespace aoi {

void EndedRuns::add(std::size_t index, const NumberSet& numbers) {
  waiting_.runs.push_back(index);
  waiting_.numbers.merge(numbers);
  waiting_.missing += numbers.missing();
  waiting_.stretches += numbers.stretches();
}

bool EndedRuns::settle() {
  const auto [runs, numbers, missing, stretches] = std::exchange(waiting_, {});
  // A real run may fall within another's outage by chance, but then hardly starts or ends right at its edge.
  const bool fit_together = numbers.missing() < missing && numbers.stretches() < stretches;
  for (std::size_t i = 1; fit_together && i < runs.size(); ++i) join(runs[0], runs[i]);
  for (const std::size_t run : runs) {
    lost_ += log_.runs[run].lost;
    log_.lost += log_.runs[run].lost;
  }
  log_.unlisted_numbers += fit_together ? numbers.missing() : missing;
  return fit_together;
}

void EndedRuns::join(std::size_t whole_index, std::size_t part_index) {
  ProbeRun& whole = log_.runs[whole_index];
  const ProbeRun part = std::exchange(log_.runs[part_index], {.joined_to = whole_index});
  const std::int64_t replies = whole.probes - whole.lost + part.probes - part.lost;
  const std::int64_t end = std::max(whole.first + whole.probes, part.first + part.probes);
  whole.first = std::min(whole.first, part.first);
  whole.probes = std::max(replies, end - whole.first);
  whole.lost = whole.probes - replies;
}

}  // namespace aoi
