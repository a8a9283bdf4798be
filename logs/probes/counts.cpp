#include "logs/probes/counts.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "logs/probes/counter.hpp"

// Reads counts and sequence numbers in decimal or hexadecimal. A signed counter's negative numbers are mapped to the
// unsigned ones with the same bits, so that its overflow becomes an ordinary step.
namespace aoi {
namespace {

// Returns NaN if the cell has no number. A count is whole, so an ambiguous mark is a thousands separator.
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

std::optional<std::int64_t> as_count(double number) {
  if (!(number >= 0 && number < count_limit)) return std::nullopt;
  const auto whole = static_cast<std::int64_t>(number);
  return static_cast<double>(whole) == number ? std::optional(whole) : std::nullopt;
}

// Returns the period of the narrowest signed counter, of 8, 16 or 32 bits, that holds both numbers, or else 0.
double signed_period(double lowest, double highest) {
  for (const double period : {0x1p8, 0x1p16, 0x1p32}) {
    if (std::max(-lowest, highest + 1) <= period / 2) return period;
  }
  return 0;
}

double signed_period_of(const Column& column) {
  std::set<double> negatives;
  double highest = 0;
  for (const std::string& cell : column.cells) {
    const double number = number_in(cell, column.mark);
    if (number < 0) negatives.insert(number);
    if (number > highest) highest = number;
  }
  // A single negative value may be a code for a missing number.
  return negatives.size() < 2 ? 0 : signed_period(*negatives.begin(), highest);
}

// The steps from each number to the next, along the direction that most of them take.
struct Steps {
  Steps& add(const std::vector<std::int64_t>& numbers) {
    std::int64_t trend = 0;
    for (std::size_t i = 1; i < numbers.size(); ++i)
      trend += (numbers[i] > numbers[i - 1]) - (numbers[i] < numbers[i - 1]);
    for (std::size_t i = 1; i < numbers.size(); ++i) {
      const std::int64_t step = trend < 0 ? numbers[i - 1] - numbers[i] : numbers[i] - numbers[i - 1];
      ++all;
      ahead += step > 0;
      ones += step == 1;
      short_steps += step > 0 && step - 1 <= short_burst;
      skipped += std::clamp<std::int64_t>(step - 1, 0, max_misorder);
      leaps += step > max_misorder;
      stride = std::gcd(stride, step);
    }
    return *this;
  }

  std::int64_t back() const { return all - ahead; }  // or nowhere
  // Even if 98% of probes are lost, one step in ten is short, and one in five of those is by one. A count of bytes or
  // of time falls short of the first share, or far short of the second.
  bool are_of_probes() const { return stride == 1 && 10 * short_steps >= ahead && 20 * (ones + 1) >= short_steps; }

  std::int64_t all = 0;
  std::int64_t ahead = 0;
  std::int64_t ones = 0;
  std::int64_t short_steps = 0;
  std::int64_t skipped = 0;  // Only the start of an outage counts, so that it does not outweigh the rest.
  std::int64_t leaps = 0;
  std::int64_t stride = 0;
};

Steps steps_when_sorted(std::vector<std::int64_t> numbers) {
  std::ranges::sort(numbers);
  return Steps().add(numbers);
}

// Whether the numbers make one range on the counter's circle, with few duplicates. Each pass through that range crosses
// its outages once. Counters that lie apart and take turns cross a long gap at almost every step.
bool are_one_range(std::vector<std::int64_t> numbers) {
  const auto [lowest, highest] = std::ranges::minmax(numbers);
  const auto period = static_cast<std::int64_t>(std::bit_ceil(static_cast<std::uint64_t>(highest) + 1));
  if (highest - lowest >= period - max_misorder) {
    for (std::int64_t& number : numbers) number += number < period / 2 ? period : 0;
  }
  const Steps steps = Steps().add(numbers);
  const Steps sorted = steps_when_sorted(numbers);
  const std::int64_t passes = 1 + steps.back() - sorted.back();
  return 10 * sorted.back() < sorted.all && 2 * sorted.leaps * passes < steps.ahead && sorted.are_of_probes();
}

}  // namespace

std::optional<std::int64_t> to_count(std::string_view cell) { return as_count(number_in(cell, DecimalMark::point)); }

CountReader::CountReader(const Column& column) : mark_(column.mark), period_(signed_period_of(column)) {}

std::optional<std::int64_t> CountReader::read(std::string_view cell) {
  const double number = number_in(cell, mark_);
  if (number >= 0) return as_count(last_ = number);
  // An overflow leads from near the top of the range to near its bottom, which a stand-in like -999 seldom does.
  const double period = signed_period(number, last_);
  if (period_ == 0 && last_ - number > period * 7 / 8) period_ = period;
  return as_count(number + period_);
}

std::vector<std::int64_t> counts_in(const Column& column) {
  CountReader reader(column);
  std::vector<std::int64_t> numbers;
  for (const std::string& cell : column.cells) {
    if (const std::optional<std::int64_t> number = reader.read(cell)) numbers.push_back(*number);
  }
  return numbers;
}

bool counts_by_ones(const std::vector<std::int64_t>& numbers) {
  const Steps steps = Steps().add(numbers);
  // Rows that are sorted by another field take long steps, over numbers that come later.
  return 3 * steps.ahead >= 2 * steps.all && (steps.are_of_probes() || (steps.all > 0 && are_one_range(numbers)));
}

bool take_every_turn(const std::vector<std::int64_t>& numbers, const std::vector<std::int64_t>& first_numbers) {
  const std::int64_t stride = std::max<std::int64_t>(1, Steps().add(first_numbers).stride);
  std::set<std::int64_t> turns;
  for (const std::int64_t number : numbers) turns.insert(number % stride);
  return std::ssize(turns) == stride;
}

// Taken apart, a shared counter has gaps that the log did not have. Counters that run abreast hide each other's gaps,
// so each number that repeats excuses two. Counters that take turns go back at many of the changes of name, and a
// shared one only where it wraps or a reply is late.
Counters find_counters(const std::vector<std::string>& names, const std::vector<std::int64_t>& numbers) {
  std::map<std::string_view, std::vector<std::int64_t>> by_name;
  std::int64_t changes = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    by_name[names[i]].push_back(numbers[i]);
    changes += i > 0 && names[i] != names[i - 1];
  }
  Steps apart;
  std::int64_t duplicates = 0;  // under one name
  for (const auto& [name, own] : by_name) {
    apart.add(own);
    duplicates += steps_when_sorted(own).back();
  }
  const Steps together = Steps().add(numbers);
  const Steps sorted = steps_when_sorted(numbers);

  const auto opens_gaps = [&](const Steps& whole) { return apart.skipped > whole.skipped + 2 * whole.back(); };
  const bool take_turns = together.back() >= std::max(std::ssize(by_name), 4 * apart.back());
  if (take_turns && !opens_gaps(sorted) && 3 * apart.ones > apart.all) return Counters::one_each;
  if (opens_gaps(together) && 8 * together.back() < changes) return Counters::shared;
  if (opens_gaps(sorted) && sorted.back() == duplicates) return Counters::shared;
  return apart.ahead < enough_to_judge || apart.are_of_probes() ? Counters::unclear : Counters::none;
}

bool counts_with_gaps(const Column& column) {
  constexpr std::size_t least_numbers = 10;
  const std::vector<std::int64_t> numbers = counts_in(column);
  if (numbers.size() < std::max(least_numbers, column.cells.size()) || !std::ranges::is_sorted(numbers)) return false;
  const Steps steps = Steps().add(numbers);
  return steps.ahead > steps.ones && 3 * steps.ones > 2 * std::ssize(numbers);
}

}  // namespace aoi
