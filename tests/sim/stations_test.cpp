#include <algorithm>
#include <vector>

#include "policies/baselines.hpp"
#include "sim/packet/network.hpp"
#include "sim/trace.hpp"
#include "tests/sim/links.hpp"

using namespace aoi;
using namespace aoi::test;

namespace {

constexpr std::array every_queue{"latest", "none", "fifo:3", "preempt", "parallel", "pipe"};

std::vector<TracedSlot> traced(const System& system, const Policy& policy, std::int64_t slots,
                               const SimulateOptions& options = {}) {
  std::vector<TracedSlot> all;
  trace(system, policy, options, slots, [&](const TracedSlot& slot) { all.push_back(slot); });
  return all;
}

std::vector<std::int64_t> slots_with(bool TracedSlot::*event, const std::vector<TracedSlot>& all) {
  std::vector<std::int64_t> slots;
  for (const TracedSlot& slot : all) {
    if (slot.*event) slots.push_back(slot.slot);
  }
  return slots;
}

SimulateOptions replaying(std::vector<RecordedDelay> log, std::int64_t slots = 64'000) {
  return {.slots = slots, .replay = std::make_shared<const std::vector<RecordedDelay>>(std::move(log))};
}

}  // namespace

TEST_CASE("packets are conserved on every pair of queues, with every loss") {
  for (const char* reverse : every_queue) {
    for (const char* forward : every_queue) {
      for (const char* loss : {"0", "0.2", "0.2:4"}) {
        const System system = linked({"uniform:1:4", reverse, loss}, {"geometric:0.3", forward, loss});
        for (const Policy& policy : {random_policy(0.7), retry_policy(1, 1)}) {
          INFO(describe(system), " ", policy.name());
          Network network(system, policy, {.seed = 3});
          network.run_until(5000);
          for (const auto& [link, queue] : {std::pair{network.reverse().counts(), system.reverse_queue},
                                            {network.forward().counts(), system.forward_queue}}) {
            CHECK(link.sent == link.replaced + link.delivered + link.lost + link.in_flight);
            CHECK((link.lost > 0) == system.loses());
            CHECK((queue.has_server() ? link.in_flight <= queue.places() + 1 : link.replaced == 0));
          }
          CHECK(network.forward().counts().sent == network.reverse().counts().delivered);
        }
      }
    }
  }
  const System system = linked({"uniform:1:4", "pipe", "0.1"}, {"geometric:0.3", "fifo:3", "0.2:4"});
  const Estimate run = simulate(system, always_policy(), {.slots = 64'000});
  for (const PacketCounts& link : {run.requests.value(), run.updates.value()}) {
    CHECK(link.sent == link.replaced + link.delivered + link.lost + link.in_flight);
  }
}

TEST_CASE("two policies meet the same losses") {
  const auto fates = [](const Policy& policy) {
    std::vector<bool> lost;
    for (const TracedSlot& slot : traced(linked({"geometric:0.5"}, {"uniform:1:3", "latest", "0.3"}), policy, 3000)) {
      if (slot.delivered || slot.update_lost) lost.push_back(slot.update_lost);
    }
    lost.resize(300);
    return lost;
  };
  CHECK(fates(always_policy()) == fates(periodic_policy(7)));

  const System system = linked({"fixed:1", "latest", "0.3:5"}, {"fixed:1"});
  const auto busy = traced(system, always_policy(), 3000);
  for (std::size_t slot = 0; slot + 1 < busy.size(); ++slot) {
    CHECK(busy[slot].request_lost == busy[slot + 1].state.reverse_bad);
  }
  const Policy seldom = random_policy(0.01);
  Network jumping(system, seldom, {.seed = SimulateOptions().seed});
  for (Time now = 0; now < 3000; now += 37) {
    jumping.run_until(now);
    CHECK(jumping.state().reverse_bad == busy[now].state.reverse_bad);
  }
}

TEST_CASE("a link starts good, and moves before a packet finishes") {
  const auto slots = traced(linked({"fixed:1", "latest", "0.5:1"}, {"fixed:1"}), always_policy(), 6);
  CHECK_FALSE(slots[0].state.reverse_bad);
  CHECK(slots_with(&TracedSlot::request_lost, slots) == std::vector<std::int64_t>{0, 2, 4});
}

// An update is made every other slot, and they take 5 and 1 slots in turn.
TEST_CASE("a pipe keeps order, and parallel packets overtake") {
  const SimulateOptions log = replaying({{1, 5}, {1, 1}});
  const Estimate pipe = simulate(linked({"fixed:1"}, {"uniform:1:5", "pipe"}), periodic_policy(2), log);
  CHECK(pipe.average_aoi == near(4.5));  // both land together: 3, 4, 5, 6
  CHECK(pipe.peak_aoi == near(6));
  const Estimate parallel = simulate(linked({"fixed:1"}, {"uniform:1:5", "parallel"}), periodic_policy(2), log);
  CHECK(parallel.average_aoi == near(2.5));  // the slow one is stale: 1, 2, 3, 4
  CHECK(parallel.peak_aoi == near(4));
  CHECK(parallel.updates->delivered == parallel.slots / 2);
}

TEST_CASE("requests that arrive together make an update each") {
  const SimulateOptions log = replaying({{2, 1}, {1, 1}});
  const System system = linked({"uniform:1:2", "parallel"}, {"fixed:1", "fifo:3"});
  const Estimate run = simulate(system, always_policy(), log);
  CHECK(run.updates->delivered == run.slots);
  CHECK(run.peak_aoi == near(2));  // the second of each pair is no fresher than the first
}

TEST_CASE("a replay runs on every queue") {
  for (const char* queue : every_queue) {
    const System system = linked({"geometric:0.5", queue}, {"geometric:0.5", queue});
    CHECK(simulate(system, zero_wait_policy(1), replaying({{2, 3}})).average_aoi == near(5));
  }
}

TEST_CASE("retry heeds only the answer to its latest request") {
  const auto sends = [](const Policy& policy) {
    return slots_with(&TracedSlot::sent, traced(linked({"fixed:2", "pipe"}, {"fixed:3", "pipe"}), policy, 16));
  };
  CHECK(sends(retry_policy(2, 9)) == std::vector<std::int64_t>{0, 7, 14});
  CHECK(sends(retry_policy(2, 4)) == std::vector<std::int64_t>{0, 4, 8, 12});
  CHECK(sends(timeout_policy(2, 4)) == std::vector<std::int64_t>{2, 6, 9, 13});
}

TEST_CASE("an all-seeing policy sees the line of updates") {
  const auto state_at = [](const char* queue, int slot) {
    return traced(linked({"fixed:1"}, {"fixed:9", queue}), always_policy(), slot + 1).back().state;
  };
  const State full{.aoi = 8, .updates = 4, .waiting_age = 3, .service_age = 6, .update_elapsed = 6};
  CHECK(state_at("fifo:3", 7) == FullState(full, {.queued_ages = {5, 4, 0}}));
  CHECK(state_at("preempt", 7) == FullState({.aoi = 8, .updates = 1}));
  for (const char* queue : {"parallel", "pipe"}) {
    CHECK(state_at(queue, 7) ==
          FullState({.aoi = 8, .updates = 7, .service_age = 6, .update_elapsed = 6}, {.queued_ages = {5, 4, 3}}));
  }
}

TEST_CASE("the quick loop for threshold rules does just what single steps do") {
  for (const char* queue : every_queue) {
    for (const Policy& policy : {threshold_policy({6, 3, 0}), threshold_policy({0, 12, std::nullopt})}) {
      System system = linked({"uniform:1:3", queue, "0.1"}, {"geometric:0.2", queue, "0.3:4"});
      system.cap = 10;
      const auto slots = traced(system, policy, 2000);
      Network jumping(system, policy, {.seed = SimulateOptions().seed});
      for (Time now = 0; now < 2000; now += 37) {
        jumping.run_until(now);
        CHECK(jumping.state() == slots[now].state);
      }
    }
  }
}
