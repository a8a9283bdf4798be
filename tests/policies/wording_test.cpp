#include "policies/wording.hpp"

#include <functional>

#include "tests/support/support.hpp"

namespace aoi::test {
namespace {

// With ages up to 20, and no request or one update in flight at most.
Table full_table(const std::function<bool(int aoi, int age)>& sends_past_one_update) {
  Table table(Table::Form::full);
  table.add({}, {1, 20, 1});
  table.add({.requests = 1}, {1, 20, 0});
  for (int aoi = 1; aoi <= 20; ++aoi) {
    for (int age = 0; age <= aoi; ++age) {
      table.add({.updates = 1, .service_age = age}, {aoi, aoi, sends_past_one_update(aoi, age) ? 1.0 : 0.0});
    }
  }
  return table;
}

TEST_CASE("a full table that looks at one age reads like a reduced one") {
  CHECK(describe_table(full_table([](int, int age) { return age >= 3; }), {}) ==
        "with nothing in flight, request at once; with one update in flight, request once it is 3 slots old; "
        "while a request is in flight, wait");
}

TEST_CASE("where the AoI matters too, the words give the range of ages") {
  const Table table = full_table([](int aoi, int age) { return age >= (aoi > 7 ? 2 : 5); });
  CHECK_CONTAINS(describe_table(table, {}),
                 "with one update in flight, wait until it is 2 slots old, then request as the table says for the AoI "
                 "and its age, and for certain once it is 5 slots old; while");
}

TEST_CASE("choices near the table's largest age are set aside, and that is said") {
  const std::string words = describe_table(full_table([](int aoi, int age) { return age >= 3 && aoi < 18; }), 2);
  CHECK_CONTAINS(words, "with one update in flight, request once it is 6 ms old;");
  CHECK(words.ends_with("; at an AoI above 20 ms, follow the table instead"));
}

TEST_CASE("only the conditions that make a difference are named") {
  Table table;
  for (const bool reverse_bad : {false, true}) {
    for (const bool forward_bad : {false, true}) {
      const StateDetail detail{.reverse_bad = reverse_bad, .forward_bad = forward_bad};
      table.add({.detail = detail}, {1, 9, 1});
      table.add({.updates = 1, .detail = detail}, {0, 3, 0});
      table.add({.updates = 1, .detail = detail}, {4, 9, reverse_bad ? 0.0 : 1.0});
      for (const int updates : {3, 4}) table.add({.updates = updates, .detail = detail}, {0, 9, 0});
    }
  }
  CHECK(describe_table(table, {}) ==
        "with nothing in flight, request at once; "
        "with one update in flight, after a good slot on the reverse link, request once it is 4 slots old; "
        "with one update in flight, after a bad slot on the reverse link, wait; with more updates in flight, wait");
}

}  // namespace
}  // namespace aoi::test
