#pragma once

#include <cstdint>
#include <vector>

#include "logs/delay_log.hpp"
#include "logs/probes/number_set.hpp"

// One run whose rows were sorted by another field, such as a label, looks like several with many gaps. So a host's runs
// wait here for as long as no number comes twice, and are joined if they fit into one another's gaps.
namespace aoi {

class EndedRuns {
 public:
  explicit EndedRuns(DelayLog& log) : log_(log) {}

  bool has_any_of(const NumberSet& numbers) const { return waiting_.numbers.meets(numbers); }
  void add(std::size_t index, const NumberSet& numbers);  // The index is the run's place in the log.
  // Adds the losses of the waiting runs to the log's, and returns whether it joined them.
  bool settle();
  std::int64_t lost() const { return lost_; }  // in the runs that are settled

 private:
  struct Waiting {
    std::vector<std::size_t> runs{};
    NumberSet numbers{};
    std::int64_t missing = 0;  // These two are sums over the runs, each taken alone.
    std::int64_t stretches = 0;
  };

  void join(std::size_t whole_index, std::size_t part_index);

  DelayLog& log_;
  Waiting waiting_;
  std::int64_t lost_ = 0;
};

}  // namespace aoi
