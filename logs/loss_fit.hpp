#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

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

// Finds the runs of lost probes and the time between probes as the replies go by, without keeping them.
class LossFitter {
 public:
  void add(const Reply& reply);
  LossFit fit(const DelayLog& log, double slot_ms) const;

 private:
  struct Span {  // of the numbers that were answered in one run of probes
    std::int64_t lowest = 0;
    std::int64_t highest = 0;
  };
  using ProbeId = std::optional<std::pair<std::size_t, std::int64_t>>;  // run and number

  std::int64_t count_outages(const std::vector<ProbeRun>& runs) const;
  std::optional<double> interval_ms(const std::vector<ProbeRun>& runs) const;

  std::int64_t replies_ = 0;
  std::int64_t neighbours_ = 0;  // pairs of answered probes with numbers in a row
  // The latest answered probes, since replies may come out of order.
  static constexpr std::size_t most_recent = 4096;
  std::vector<ProbeId> recent_ = std::vector<ProbeId>(most_recent);
  std::vector<std::optional<Span>> spans_;
  std::optional<Reply> stamped_;  // the last that had a time
  Delays steps_;                  // the times from one probe to the next
};

}  // namespace aoi
