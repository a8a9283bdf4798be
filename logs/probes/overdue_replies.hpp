#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "logs/probes/run_builder.hpp"

namespace aoi {

// A probe that is listed both as failed and as answered was either overdue or sent again under the same number. A
// second try is as quick as any probe, but overdue replies are slower than all that came in time.
class OverdueReplies {
 public:
  void add(const RunBuilder::Place& place, std::optional<double> ms);  // none for a failure

  std::int64_t count() const;  // 0 if they look like retries

 private:
  struct Timely {
    RunBuilder::Place place;
    double ms = 0;
  };

  std::deque<Timely> recent_;  // If the newest row is first, their failures may be yet to come.
  double slowest_ms_ = 0;      // of the timely replies before those
  std::int64_t both_ = 0;
  double both_sum_ms_ = 0;
};

}  // namespace aoi
