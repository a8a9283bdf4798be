#include "logs/probes/number_set.hpp"

#include <algorithm>
#include <array>
#include <random>
#include <set>

#include "tests/support/support.hpp"

namespace aoi::test {
namespace {

void check_same(const NumberSet& numbers, const std::set<std::int64_t>& expected) {
  CHECK(numbers.lowest() == *expected.begin());
  CHECK(numbers.highest() == *expected.rbegin());
  CHECK(numbers.missing() == *expected.rbegin() - *expected.begin() + 1 - std::ssize(expected));
  CHECK(numbers.stretches() ==
        std::ranges::count_if(expected, [&](auto number) { return !expected.contains(number - 1); }));
  int disagreements = 0;
  for (std::int64_t from = -1600; from < 2600; from += 17) {
    const std::int64_t to = from + from * from % 1100;
    disagreements += numbers.contains(from) != expected.contains(from);
    disagreements += numbers.count(from, to) != std::distance(expected.lower_bound(from), expected.upper_bound(to));
  }
  CHECK(disagreements == 0);
}

TEST_CASE("a set of numbers agrees with std::set, whether it is sparse or dense") {
  std::mt19937_64 random(1);
  for (const int draws : {3, 40, 3000, 30'000}) {
    std::array<NumberSet, 2> sets;
    std::array<std::set<std::int64_t>, 2> expected;
    int disagreements = 0;
    for (int i = 0; i < draws; ++i) {
      const std::int64_t number = static_cast<std::int64_t>(random() % 4000) - 1500;
      disagreements += sets[i % 2].insert(number) != expected[i % 2].insert(number).second;
    }
    CHECK(disagreements == 0);
    check_same(sets[0], expected[0]);
    expected[0].merge(expected[1]);  // This leaves behind those that both have.
    CHECK(sets[0].meets(sets[1]) == !expected[1].empty());
    sets[0].merge(sets[1]);
    check_same(sets[0], expected[0]);
  }
}

}  // namespace
}  // namespace aoi::test
