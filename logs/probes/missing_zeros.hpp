#pragma once

#include <cstdint>
#include <vector>

#include "logs/delay_log.hpp"
#include "logs/probes/counter.hpp"
#include "logs/probes/number_set.hpp"

// Some counters skip 0 when they wrap. Only the whole log can show that, since any later row may hold a 0. So a missing
// 0 counts as lost until the log ends, and is then taken out of its run if it was never sent.
namespace aoi {

class MissingZeros {
 public:
  MissingZeros(const Counter& counter, DelayLog& log) : counter_(counter), log_(log) {}

  void add(std::size_t index, const RunNumbers& numbers);  // The index is the run's in the log.
  void settle();

 private:
  struct InRun {
    std::size_t index = 0;
    int bits = 0;  // of the counter
    std::int64_t zeros = 0;
  };

  void leave_out();

  const Counter& counter_;
  DelayLog& log_;
  std::vector<InRun> runs_;
  std::int64_t zeros_ = 0;
  std::int64_t beside_rows_ = 0;  // The others lie within outages, where any number would be missing.
  std::int64_t between_replies_ = 0;
};

}  // namespace aoi
