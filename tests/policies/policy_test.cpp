#include "policies/policy.hpp"

#include "policies/registry.hpp"
#include "policies/table_policy.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

TEST_CASE("a bad policy name is refused with its cause") {
  for (const auto& bad : {std::pair{"optmal", "did you mean 'optimal'"},
                          {"zero-wait", "did you mean 'zero-wait-1'"},
                          {"periodic:0", "K of periodic:K"},
                          {"timeout:3", "expected timeout:W:T"},
                          {"always:1", "expected always"},
                          {"optimal:1", "expected optimal"},
                          {"random:nan", "'nan'"},
                          {"threshold:1:-2:3", "T1 of"}}) {
    CHECK_CONTAINS(error_of([&] { parse_policy_name(bad.first); }), bad.second);
  }
  CHECK(std::holds_alternative<std::filesystem::path>(parse_policy_name("table.JSON")));
}

TEST_CASE("a threshold rule is found in its table, and put in words") {
  const Policy policy = std::get<Policy>(parse_policy_name("threshold:0:4:never"));
  CHECK(policy.thresholds() == Thresholds{1, 4, std::nullopt});
  CHECK(policy.describe() ==
        "with nothing in flight, request at once; with one update in flight, request once it is 4 slots old; "
        "with two updates in flight, wait; while a request is in flight, wait");
  CHECK_CONTAINS(policy.describe(2.5), "once it is 10 ms old");
}

TEST_CASE("a table that sends and then idles again is no threshold rule") {
  Table table;
  const Table plain = threshold_table({2, 4, 0});
  for (const auto& [key, runs] : plain.rows()) {
    for (const Table::Run& run : runs) table.add(key, run);
    table.add(key, {5, 6, 0});
  }
  CHECK_FALSE(table.thresholds());
  CHECK(table.advise(State{.aoi = 3}).send == 1);
  CHECK(table.advise(State{.aoi = 3}).holds_for == 2);
  CHECK(table.advise(State{.aoi = 1000}).send == 0);
}

TEST_CASE("a table of one age, or with a chance, is put in words too") {
  Table one_age;
  one_age.add({}, {0, 0, 1});
  CHECK(table_policy("", one_age).describe() == "with nothing in flight, request at once; otherwise wait");
  Table tossing;
  for (const Table::Run& run : {Table::Run{1, 5, 0}, {6, 6, 0.25}, {7, 7, 1}}) tossing.add({}, run);
  CHECK_CONTAINS(table_policy("", tossing).describe(),
                 "with chance 0.25 a slot once the AoI is 6 slots, and for certain once the AoI is 7 slots");
}

TEST_CASE("retry is put in words") {
  CHECK(std::get<Policy>(parse_policy_name("retry:0:7")).describe() ==
        "when the latest request is answered, request at once; with no answer after 7 slots, request again");
  CHECK(std::get<Policy>(parse_policy_name("retry:2:7")).describe(5) ==
        "when the latest request is answered, wait 10 ms and request; with no answer after 35 ms, request again");
}

TEST_CASE("runs merge in any order, and contradictions are refused") {
  Table table;
  for (const int age : {3, 1, 5, 2, 4, 2}) table.add({}, {age, age, age < 5 ? 0.0 : 1.0});
  CHECK(table.rows().at({}) == std::vector<Table::Run>{{1, 4, 0}, {5, 5, 1}});
  CHECK_CONTAINS(error_of([&] { table.add({}, {4, 4, 1}); }), "two actions for requests=0, updates=0, newest_age=4");
}

TEST_CASE("a table needs only the sink if it sends only with nothing in flight") {
  CHECK(view_needed(threshold_table({3, std::nullopt, std::nullopt}), System::geometric(1, 1)) == Sees::sink);
  CHECK(view_needed(threshold_table({3, 9, std::nullopt}), System::geometric(1, 1)) == Sees::everything);
}

TEST_CASE("a rule sees no more than its memory holds") {
  SinkView seen;
  const Policy spy =
      Policy::at_sink("spy", {.newest_age = 5, .older_ages = 2, .counts_unanswered = true}, [&](const SinkView& view) {
        seen = view;
        return 0;
      });
  spy.advise(SinkView{.aoi = 9});
  CHECK(seen.aoi == 5);
  spy.advise(SinkView{.aoi = 9, .unanswered = 1});
  CHECK(seen.aoi == 2);

  const auto idle = [](const auto&) { return 0; };
  CHECK_CONTAINS(error_of([&] { Policy::at_sink("cheat", {.update_elapsed = 3}, idle); }), "cannot see");
  CHECK_CONTAINS(error_of([&] { Policy::blind("cheat", {.timer = {.restarts_on_delivery = true}}, idle); }), "blind");
  static_assert(!std::is_convertible_v<Policy::Rule<FullView>, Policy::Rule<SinkView>>);
}

TEST_CASE("advice that is no chance is refused") {
  const Policy wild = Policy::blind("wild", {}, [](const BlindView&) { return 1.5; });
  CHECK_CONTAINS(error_of([&] { wild.advise(BlindView{}); }), "'wild' must advise a chance");
}
