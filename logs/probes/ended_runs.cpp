#include "logs/probes/ended_runs.hpp"

#include <algorithm>
#include <utility>

namespace aoi {

void EndedRuns::add(std::size_t index, const NumberSet& numbers, const Doubts& doubts) {
  if (waiting_.numbers.meets(numbers)) settle();
  for (const auto& [ambiguity, doubt] : doubts) {
    // Joining would explain the leaps among these runs, but not the step back that began the first.
    const bool is_leap =
        ambiguity == Ambiguity::gap_or_restart || (ambiguity == Ambiguity::restart_or_wrap && !waiting_.runs.empty());
    (is_leap ? waiting_.doubts : warnings_.doubts).try_emplace(ambiguity, doubt);
  }
  waiting_.runs.push_back(index);
  waiting_.numbers.merge(numbers);
  waiting_.missing += numbers.missing();
  waiting_.stretches += numbers.stretches();
}

void EndedRuns::settle() {
  auto [runs, numbers, missing, stretches, doubts] = std::exchange(waiting_, {});
  // A real run may fall within another's outage by chance, but then hardly starts or ends right at its edge.
  const bool fit_together = numbers.missing() < missing && numbers.stretches() < stretches;
  for (std::size_t i = 1; fit_together && i < runs.size(); ++i) join(runs[0], runs[i]);
  for (const std::size_t run : runs) {
    lost_ += log_.runs[run].lost;
    log_.lost += log_.runs[run].lost;
  }
  log_.unlisted_numbers += fit_together ? numbers.missing() : missing;
  // Leaps stay in doubt if most numbers are missing even so.
  if (!fit_together || numbers.missing() > numbers.size()) warnings_.doubts.merge(doubts);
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
