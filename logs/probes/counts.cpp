#include "logs/probes/counts.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <set>

#include "base/numbers.hpp"
#include "base/words.hpp"

namespace aoi {
namespace {

// NaN if the cell has none. A count is whole, so a mark that is in doubt groups its thousands.
double number_in(std::string_view cell, DecimalMark mark) {
  const bool is_hexadecimal = cell.starts_with("0x") || cell.starts_with("0X");
  const char* const last = cell.data() + cell.size();
  std::uint64_t whole = 0;
  const auto [end, error] =
      std::from_chars(cell.data() + (is_hexadecimal ? 2 : 0), last, whole, is_hexadecimal ? 16 : 10);
  if (error == std::errc{} && end == last) return static_cast<double>(whole);
  std::optional<Numeral> numeral = to_numeral(cell, mark);
  if (!numeral || numeral->unit) return NAN;
  if (numeral->ambiguous) std::erase(numeral->plain, '.');
  return to_number(numeral->plain).value_or(NAN);
}

}  // namespace

std::optional<std::int64_t> to_count(std::string_view cell, DecimalMark mark, std::int64_t signed_period) {
  double number = number_in(cell, mark);
  if (number < 0) number += static_cast<double>(signed_period);
  const bool is_count = number >= 0 && number < 0x1p53 && number == std::floor(number);
  return is_count ? std::optional(static_cast<std::int64_t>(number)) : std::nullopt;
}

std::int64_t signed_period_of(const Column& column) {
  std::set<double> negatives;
  double highest = 0;
  for (const std::string& cell : column.cells) {
    const double number = number_in(cell, column.mark);
    if (number < 0) negatives.insert(number);
    if (number > highest) highest = number;
  }
  if (negatives.size() < 2) return 0;  // a single one may stand in for a number
  const double reach = std::max(-*negatives.begin(), highest + 1);
  return reach <= 0x80 ? 0x100 : reach <= 0x8000 ? 0x10000 : 0;
}

std::vector<std::int64_t> counts_in(const Column& column) {
  const std::int64_t period = signed_period_of(column);
  std::vector<std::int64_t> numbers;
  for (const std::string& cell : column.cells) {
    if (const std::optional<std::int64_t> number = to_count(cell, column.mark, period)) numbers.push_back(*number);
  }
  return numbers;
}

bool counts_by_ones(const std::vector<std::int64_t>& numbers) {
  std::int64_t stride = 0;
  std::size_t rises = 0;
  std::size_t falls = 0;
  for (std::size_t i = 1; i < numbers.size(); ++i) {
    stride = std::gcd(stride, numbers[i] - numbers[i - 1]);
    rises += numbers[i] > numbers[i - 1];
    falls += numbers[i] < numbers[i - 1];
  }
  // With the newest row first, a wrap would pass for a long gap.
  const auto leaps = [](std::int64_t one, std::int64_t next) { return next - one > 128; };
  const bool wraps_backwards = falls > rises && std::ranges::adjacent_find(numbers, leaps) != numbers.end();
  return stride == 1 && 3 * std::max(rises, falls) >= 2 * (numbers.size() - 1) && !wraps_backwards;
}

}  // namespace aoi
