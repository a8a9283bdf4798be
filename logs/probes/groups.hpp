#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace aoi {

// The probes that have one value in some field.
struct ProbeGroup {
  std::string name{};
  std::int64_t replies = 0;
  std::int64_t lost = 0;
  double sum_ms = 0;
  double log_sum = 0;
  double log_squares = 0;
  double shortest_ms = INFINITY;
  double longest_ms = 0;
  std::int64_t replies_after_loss = 0;  // These two count the probes on the row after a lost one of the group.
  std::int64_t lost_after_loss = 0;

  void add(std::optional<double> ms, bool follows_loss = false);  // none for a lost probe
  std::int64_t size() const { return replies + lost; }
};

// How far apart the delays of two groups must be to count as different.
struct Contrast {
  double ratio;    // of their geometric means
  double spreads;  // the difference of their mean logarithms, in standard deviations within a group
};

// The share of the variance of the log delays that lies between the groups, if two of them differ clearly; else 0.
double delay_split(const std::vector<ProbeGroup>& groups, Contrast contrast);
bool losses_differ(const std::vector<ProbeGroup>& groups, bool allows_for_bursts = false);

// Whether the groups only cut one distribution of delays into ranges, as the labels "good" and "slow" do.
bool are_ranges_of_delay(std::vector<ProbeGroup> groups);

// "'a' (80 of 30 ms on average), 'b' (20 lost)", the largest first.
std::string describe_groups(std::vector<ProbeGroup> groups);

}  // namespace aoi
