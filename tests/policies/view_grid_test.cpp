#include "policies/view_grid.hpp"

#include <set>

#include "base/error.hpp"
#include "tests/support/support.hpp"

using namespace aoi;

TEST_CASE("a grid lists each view once, and a tabulated policy answers for each") {
  const Memory memory{.newest_age = 3, .older_ages = 2, .update_elapsed = 1, .timer = {1, 2}, .link_conditions = true};
  const ViewGrid grid(Sees::everything, memory, 2);
  std::vector<double> chances(static_cast<std::size_t>(grid.size()));
  for (std::size_t i = 0; i < chances.size(); ++i) chances[i] = static_cast<double>(i) / grid.size();
  const Policy policy = grid.tabulated("ramp", chances);
  std::set<ViewNumbers> views;
  for (std::size_t i = 0; i < chances.size(); ++i) {
    views.insert(grid.at(i));
    REQUIRE(advice_for(policy, grid.at(i)).send == chances[i]);
  }
  CHECK(views.size() == chances.size());
  CHECK(grid.blur({9, 7, 1, 9, 9, 9, 9, 1, 0, 2}) == ViewNumbers{2, 2, 1, 0, 3, 0, 1, 1, 0, 2});
}

TEST_CASE("a tabulated answer holds until time alone would change it") {
  const Policy policy = ViewGrid(Sees::sink, {.newest_age = 5}, 2).tabulated("late", {0, 0, 0, 1, 1});
  CHECK(policy.advise(SinkView{.aoi = 1}).holds_for == 3);
  CHECK(policy.advise(SinkView{.aoi = 4}).holds_for == Advice::forever);
  const Policy beat = ViewGrid(Sees::nothing, {.timer = {0, 4}}, 2).tabulated("beat", {1, 0, 0, 0});
  CHECK(beat.advise(BlindView{1}).holds_for == 3);
}

TEST_CASE("a grid refuses what is no chance, and a memory too large to list") {
  CHECK_THROWS_AS(ViewGrid(Sees::nothing, {}, 2).tabulated("bad", {1.5}), InputError);
  CHECK_THROWS_AS(ViewGrid(Sees::everything, {.older_ages = 1000}, 2).at(0), LimitError);
}
