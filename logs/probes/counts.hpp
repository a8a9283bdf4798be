#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/column.hpp"

// Counts of probes, and their numbers, as logs write them.
namespace aoi {

// Reads a count such as "7", "1,007" or "0x1f".
std::optional<std::int64_t> to_count(std::string_view cell);

// Reads a column of counts in turn. A signed counter's negative numbers are read as the unsigned ones, once the start
// of the column or an overflow has shown that it is one.
class CountReader {
 public:
  explicit CountReader(const Column& column);

  std::optional<std::int64_t> read(std::string_view cell);

 private:
  DecimalMark mark_;
  double period_;  // of a signed counter, or 0
  double last_ = 0;
};

std::vector<std::int64_t> counts_in(const Column& column);

// Fewer numbers, or steps between them, cannot show that a column is no counter.
inline constexpr std::int64_t enough_to_judge = 4;

// Whether the numbers count up or down by ones, allowing for gaps and a few steps the other way.
bool counts_by_ones(const std::vector<std::int64_t>& numbers);

// Rows that step by k may be those of one of k labels that take turns. Returns whether the numbers show all k turns.
bool take_every_turn(const std::vector<std::int64_t>& numbers, const std::vector<std::int64_t>& first_numbers);

// How some numbers go with the names beside them. It is unclear where the names follow one another, and there is no
// counter where the numbers leap as bytes do.
enum class Counters { one_each, shared, unclear, none };

Counters find_counters(const std::vector<std::string>& names, const std::vector<std::int64_t>& numbers);

// Whether most numbers are one more than the last, and some skip ahead.
bool counts_with_gaps(const Column& column);

}  // namespace aoi
