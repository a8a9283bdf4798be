#pragma once

#include <cstdint>
#include <vector>

#include "logs/delay_log.hpp"
#include "logs/probes/missing_zeros.hpp"
#include "logs/probes/number_set.hpp"
#include "logs/probes/numbering_warnings.hpp"

// One run whose rows were sorted by another field, such as a label, looks like several with many gaps. So a host's runs
// wait here for as long as no number comes twice, and are joined if they fit into one another's gaps.
namespace aoi {

class EndedRuns {
 public:
  EndedRuns(NumberingWarnings& warnings, MissingZeros& zeros, DelayLog& log)
      : warnings_(warnings), zeros_(zeros), log_(log) {}

  void add(std::size_t index, const RunNumbers& numbers, const Doubts& doubts);  // The index is the run's in the log.
  void settle();              // Reports the losses and doubts of the waiting runs, as no more will join them.
  std::int64_t lost() const;  // in the runs that are settled

 private:
  struct Waiting {
    std::vector<std::size_t> runs{};
    RunNumbers numbers{};
    std::int64_t missing = 0;  // These three are sums over the runs, each taken alone.
    std::int64_t stretches = 0;
    std::int64_t outages = 0;
    Doubts doubts{};
  };

  void join(std::size_t whole_index, std::size_t part_index);

  NumberingWarnings& warnings_;
  MissingZeros& zeros_;
  DelayLog& log_;
  Waiting waiting_;
  std::vector<std::size_t> settled_;
};

}  // namespace aoi
