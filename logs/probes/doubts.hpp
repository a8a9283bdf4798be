#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/tables/records.hpp"

namespace aoi {

// Watches a column of delays go by, for signs that it holds something else.
class Doubts {
 public:
  void add(double ms, bool is_bound);

  // Whether a value is the sum, mean or an extreme of the three or more so far.
  bool sums_up(double ms) const;

  void tell(const Records& records, std::size_t column, std::vector<std::string>& warnings) const;

 private:
  std::int64_t count_ = 0;
  std::int64_t bounds_ = 0;
  std::int64_t zeros_ = 0;
  std::int64_t rises_ = 0;
  std::int64_t falls_ = 0;
  std::int64_t longest_count_ = 0;
  double sum_ = 0;
  double last_ = 0;
  double longest_ = 0;
  double shortest_ = 0;  // of those above 0
};

}  // namespace aoi
