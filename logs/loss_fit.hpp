#pragma once

#include <cstdint>
#include <optional>

#include "logs/delay_log.hpp"
#include "logs/slotting.hpp"
#include "model/loss.hpp"

namespace aoi {

// The loss that a log shows. It does not show which way a probe was lost, so both links get the same.
struct LossFit {
  double share = 0;                     // of the probes
  bool in_bursts = false;               // lost probes follow each other more often than chance explains
  std::optional<double> interval_ms{};  // between probes, if the log shows it
  Loss each_link{};                     // two such links lose `share` of the round trips; bursts need the interval
};

// Finds the time between probes as the replies go by, without keeping them.
class LossFitter {
 public:
  void add(const Reply& reply);
  LossFit fit(const DelayLog& log, double slot_ms) const;

 private:
  std::optional<double> interval_ms(const DelayLog& log) const;

  std::int64_t replies_ = 0;
  std::optional<Reply> stamped_;  // the last that had a time
  Delays steps_;                  // the times from one probe to the next
};

}  // namespace aoi
