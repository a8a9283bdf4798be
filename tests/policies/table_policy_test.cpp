#include "policies/table_policy.hpp"

#include <doctest/doctest.h>

#include <random>
#include <utility>
#include <vector>

using namespace aoi;

namespace {

// Every key of the paper's links.
std::vector<Table::Key> keys_up_to(int elapsed) {
  std::vector<std::pair<int, int>> of_a_link{{0, 0}};
  for (const int packets : {1, 2}) {
    for (int served = 0; served <= elapsed; ++served) of_a_link.emplace_back(packets, served);
  }
  std::vector<Table::Key> keys;
  for (const auto& [requests, request_elapsed] : of_a_link) {
    for (const auto& [updates, update_elapsed] : of_a_link)
      keys.push_back({requests, updates, request_elapsed, update_elapsed});
  }
  return keys;
}

// A threshold for each number of packets, with some entries changed.
Table nearly_a_threshold_rule(int oldest, int elapsed, double changed, bool sends_behind, std::mt19937& random) {
  std::vector<int> thresholds(9);
  for (int& threshold : thresholds) threshold = static_cast<int>(random() % (oldest + 2));
  Table table;
  for (const Table::Key& key : keys_up_to(elapsed)) {
    for (int age = 0; age <= oldest; ++age) {
      const bool sends = (key.requests == 0 || sends_behind) && age >= thresholds[3 * key.requests + key.updates];
      table.add(key, {age, age, sends != std::bernoulli_distribution(changed)(random) ? 1.0 : 0.0});
    }
  }
  return table;
}

State after_slots(const Table::Key& key, int age, int slots) {
  State state = Table::state_of(Table::Form::reduced, key, age + slots);
  state.request_elapsed += key.requests > 0 ? slots : 0;
  state.update_elapsed += key.updates > 0 ? slots : 0;
  return state;
}

int disagreements(const Table& table) {
  const Policy policy = table_policy("", table);
  int count = 0;
  for (const Table::Key& key : keys_up_to(3)) {
    for (int age = key.youngest(); age <= 5; ++age) {
      const Advice advice = policy.advise(FullView{after_slots(key, age, 0)});
      for (int slots = 0; slots < std::min<std::int64_t>(advice.holds_for, 6); ++slots)
        count += advice.send != table.advise(after_slots(key, age, slots)).send;
    }
  }
  return count;
}

}  // namespace

TEST_CASE("a policy does as its table says for as long as it promises, whatever shortcut it takes") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 480; ++trial) {
    CAPTURE(trial);
    const double changed = trial / 12 % 2 == 0 ? 0 : 0.03;
    CHECK(disagreements(nearly_a_threshold_rule(trial % 4, trial % 3, changed, trial / 24 % 2 == 0, random)) == 0);
  }
}
