#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

// The counter that numbers a log's probes, which is the same for all of its hosts and runs. A log is read only once,
// so the direction is chosen from its first rows. The width is the narrowest of 8, 16 and 32 bits that holds the
// numbers of those rows, and grows only if a later number does not fit.
namespace aoi {

// So few losses in a row need no other explanation.
inline constexpr std::int64_t short_burst = 4;
// RFC 3550's limits on the step from one number to the next. Its MAX_MISORDER of 100 is too much for 8 bits.
inline constexpr std::int64_t max_dropout = 3000;
inline constexpr std::int64_t max_misorder = 16;
// A double holds every whole number below this.
inline constexpr std::int64_t count_limit = std::int64_t{1} << 53;

class Counter {
 public:
  // ICMP's counter is known to have 16 bits and to pass through 0.
  Counter(const std::vector<std::int64_t>& first_numbers, bool is_icmp);

  void include(std::int64_t number) {
    has_zero_ = has_zero_ || number == 0;
    highest_ = std::max(highest_, number);
    while (highest_ >= period_) period_ = period_ <= UINT32_MAX ? period_ * period_ : 2 * period_;
  }

  bool is_icmp() const { return is_icmp_; }
  bool counts_down() const { return counts_down_; }  // as in a log with its newest row first
  bool has_zero() const { return has_zero_; }
  std::int64_t period() const { return period_; }  // This includes 0, even if the counter skips it.
  // Small numbers may be those of short runs, so they show a counter of 8 bits only by coming close to its top.
  bool is_width_known() const { return highest_ >= UINT8_MAX - short_burst; }

 private:
  bool is_icmp_;
  bool counts_down_ = false;
  bool has_zero_ = false;
  std::int64_t highest_ = 0;
  std::int64_t period_ = 1 << 8;
};

}  // namespace aoi
