#include "logs/probes/ended_runs.hpp"

#include <algorithm>
#include <utility>

namespace aoi {
namespace {

// An outage follows each stretch of consecutive replies, except at the end of the run. One may also open it.
std::int64_t count_outages(const ProbeRun& run, const NumberSet& answered) {
  const bool opens_with_one = answered.lowest() > run.first;
  const bool ends_answered = answered.highest() >= run.first + run.probes - run.unplaced - 1;
  return answered.stretches() + opens_with_one - ends_answered + run.unplaced;
}

// Rows that come later explain a leap if they hold most of the numbers that it skipped.
bool is_filled(const Doubt& leap, const NumberSet& listed) {
  return 2 * listed.count(leap.after + 1, leap.after + leap.value) > leap.value;
}

}  // namespace

void EndedRuns::add(std::size_t index, const RunNumbers& numbers, const Doubts& doubts) {
  if (waiting_.numbers.listed.meets(numbers.listed)) settle();
  for (const auto& [ambiguity, doubt] : doubts) {
    // Joining would explain the leaps among these runs, but not the step back that began the first.
    const bool is_leap =
        ambiguity == Ambiguity::gap_or_restart || (ambiguity == Ambiguity::restart_or_wrap && !waiting_.runs.empty());
    (is_leap ? waiting_.doubts : warnings_.doubts).try_emplace(ambiguity, doubt);
  }
  waiting_.runs.push_back(index);
  waiting_.numbers.listed.merge(numbers.listed);
  waiting_.numbers.answered.merge(numbers.answered);
  waiting_.missing += numbers.listed.missing();
  waiting_.stretches += numbers.listed.stretches();
  waiting_.outages += count_outages(log_.runs[index], numbers.answered);
}

void EndedRuns::settle() {
  auto [runs, numbers, missing, stretches, outages, doubts] = std::exchange(waiting_, {});
  const NumberSet& listed = numbers.listed;
  // A run that starts where runs do may fall within another's outage by chance, but then hardly right at its edge.
  const bool is_odd_start = doubts.contains(Ambiguity::restart_or_wrap) && doubts[Ambiguity::restart_or_wrap].value > 1;
  if (listed.missing() <= missing && (listed.stretches() < stretches || is_odd_start)) {
    for (std::size_t i = 1; i < runs.size(); ++i) join(runs[0], runs[i]);
    missing = listed.missing();
    outages = count_outages(log_.runs[runs[0]], numbers.answered);
    if (missing <= listed.size()) doubts.clear();  // If most numbers are missing even so, the leaps are unexplained.
  }
  const auto leap = doubts.find(Ambiguity::gap_or_restart);
  if (runs.size() == 1 && leap != doubts.end() && is_filled(leap->second, listed)) doubts.erase(leap);
  for (const std::size_t run : runs) {
    settled_.push_back(run);
    log_.lost += log_.runs[run].lost;
    zeros_.add(run, numbers);
  }
  if (missing > listed.missing()) warnings_.note_overlap(missing - listed.missing());
  log_.unlisted_numbers += missing;
  log_.outages += outages;
  warnings_.doubts.merge(doubts);
}

std::int64_t EndedRuns::lost() const {
  std::int64_t lost = 0;
  for (const std::size_t run : settled_) lost += log_.runs[run].lost;
  return lost;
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
