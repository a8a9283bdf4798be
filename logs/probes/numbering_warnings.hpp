#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "io/tables/records.hpp"
#include "logs/probes/number_set.hpp"

// Tells the user where a log's sequence numbers can be read in two ways. Each kind of doubt is reported once, for the
// first row that raises it. Whether the hosts share the counter is judged at the end.
namespace aoi {

enum class Ambiguity { gap_or_restart, gap_or_disorder, restart_or_wrap, duplicate_or_restart, hidden_cycles };

struct Doubt {
  std::int64_t row = 0;
  std::int64_t value = 0;  // the count of losses that was taken, or the number at which a run was taken to start
  std::int64_t after = 0;  // the probe that was then the newest, unwrapped
};

using Doubts = std::map<Ambiguity, Doubt>;  // the first of each kind

class NumberingWarnings {
 public:
  NumberingWarnings(const Records& records, std::vector<std::string>& warnings)
      : records_(records), warnings_(warnings) {}

  std::int64_t row() const { return records_.row(); }
  void note_number(std::int64_t number) { repeats_ = repeats_ || !numbers_.insert(number); }  // of any host
  void note_overlap(std::int64_t numbers) { overlap_ += numbers; }  // that one run lists, and another takes for lost
  void finish(std::int64_t numbers_in_gaps);

  Doubts doubts;

 private:
  const Records& records_;
  std::vector<std::string>& warnings_;
  NumberSet numbers_;  // up to the first that repeats
  bool repeats_ = false;
  std::int64_t overlap_ = 0;
};

}  // namespace aoi
