#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/tables/records.hpp"

namespace aoi {

enum class Outcome { plain, failed, duplicate, warm_up };

// The fields that say what became of a probe: flags, statuses, codes and messages.
class Outcomes {
 public:
  Outcomes(const Records& records, std::size_t delay, std::vector<std::string>& warnings)
      : records_(records), delay_(delay), warnings_(warnings) {}

  bool consider(std::size_t index);  // Keeps the column if it is such a field, and says so.
  Outcome of_record(std::optional<double> delay_ms);
  // A clause that names the first column to tell of a failure beside a delay. It is empty if none did.
  std::string overruling() const;

 private:
  using Columns = std::vector<std::size_t>;

  // A field `lost` that has not yet gone from 1 back to 0 may be a running count and not a flag.
  struct FailureFlag {
    std::size_t column = 0;
    bool may_be_a_count = false;
    bool was_set = false;
    bool is_doubted = false;
  };

  // A column of losses in percent. If it goes from 99 to 100 it is a running count instead.
  struct LossShare {
    std::size_t column = 0;
    double last_other = 0;  // This is the latest value other than 100.
  };

  template <class Holds>
  std::optional<std::size_t> find(const Columns& columns, Holds holds) const;
  std::optional<std::size_t> find_failure(std::optional<double> delay_ms);
  bool is_total_loss(LossShare& share) const;
  bool is_raised(FailureFlag& flag, std::optional<double> delay_ms);

  const Records& records_;
  std::size_t delay_;
  std::vector<std::string>& warnings_;
  std::vector<FailureFlag> failure_flags_;
  std::vector<LossShare> loss_shares_;
  Columns success_flags_;
  Columns duplicate_flags_;
  Columns statuses_;
  Columns http_codes_;
  Columns exit_codes_;
  Columns messages_;
  std::optional<std::size_t> overruling_;
  std::string answered_status_;  // that of the last probe with a delay above 0
  double longest_ms_ = 0;        // of the answered probes
};

}  // namespace aoi
