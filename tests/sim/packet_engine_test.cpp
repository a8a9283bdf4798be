#include <cmath>
#include <set>

#include "policies/baselines.hpp"
#include "sim/packet/age_meter.hpp"
#include "sim/simulate.hpp"
#include "sim/trace.hpp"
#include "tests/support/paper_transitions.hpp"
#include "tests/support/random_systems.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

TEST_CASE("each traced step is one of the paper's transitions, and every kind of them occurs") {
  System system = System::geometric(0.45, 0.35);
  system.cap = 9;
  std::optional<TracedSlot> last;
  std::set<std::tuple<int, int, bool, bool, bool>> kinds;
  trace(system, random_policy(0.4), {}, 30'000, [&](const TracedSlot& slot) {
    if (last) {
      CHECK(
          paper_law(in_paper_notation(last->state), last->sent, 0.45, 0.35, 9).contains(in_paper_notation(slot.state)));
      kinds.emplace(last->state.requests, last->state.updates, last->sent, last->sample_taken, last->delivered);
    } else {
      CHECK(slot.state == State{});
    }
    last = slot;
  });
  CHECK(kinds.size() == 55);  // the lines of (3a) to (3i)
}

TEST_CASE("packets are conserved") {
  RandomSystems random(9);
  for (const Policy& policy :
       {always_policy(), random_policy(0.5), timeout_policy(1, 2), threshold_policy({1, 0, 0}), zero_wait_policy(2)}) {
    const System system{random.any_link(6), random.any_link(6), std::nullopt, random.same_slot()};
    const Estimate run = simulate(system, policy, {.slots = 200'000, .engine = Engine::packet});
    for (const PacketCounts& link : {run.requests.value(), run.updates.value()}) {
      CHECK(link.delivered > 0);
      CHECK(link.sent == link.replaced + link.delivered + link.in_flight);
    }
    const std::int64_t there_at_the_start = run.updates->sent - run.requests->delivered;
    CHECK(there_at_the_start >= 0);
    CHECK(there_at_the_start <= 2 * run.replications);
    if (policy.name() == "zero-wait-2") CHECK(run.requests->replaced + run.updates->replaced == 0);
  }
}

TEST_CASE("a replay takes its delays in order") {
  const auto log =
      std::make_shared<const std::vector<RecordedDelay>>(std::vector<RecordedDelay>{{1, 2}, {3, 1}, {2, 5}});
  std::vector<std::int64_t> deliveries;
  trace(System::geometric(0.5, 0.5), zero_wait_policy(1), {.replay = log}, 100, [&](const TracedSlot& slot) {
    if (slot.delivered) deliveries.push_back(slot.slot);
  });
  const std::map<std::int64_t, std::int64_t> next_round_trip{{3, 4}, {4, 7}, {7, 3}};
  REQUIRE(deliveries.size() > 10);
  for (std::size_t i = 2; i < deliveries.size(); ++i) {
    CHECK(deliveries[i] - deliveries[i - 1] == next_round_trip.at(deliveries[i - 1] - deliveries[i - 2]));
  }
}

TEST_CASE("low and tall teeth are metered alike") {
  System system = System::geometric(1, 1);
  system.cap = 100;
  Tally tally;
  AgeHistogram histogram(1);
  AgeMeter meter(system, 50, tally, histogram);
  double aoi = 0;
  double peaks = 0;
  std::int64_t late = 0;
  for (int peak = 1; peak <= 300; ++peak) {
    const int first = peak % 7 == 0 ? peak + 1 : 1 + peak / 3;  // a climb may have been reported before its peak
    meter.tooth(first, peak);
    peaks += std::min(peak, 100);
    for (int age = first; age <= peak; ++age) {
      aoi += std::min(age, 100);
      late += age > 50;
    }
  }
  meter.flush();
  meter.flush();
  CHECK(tally.aoi == aoi);
  CHECK(tally.peaks == peaks);
  CHECK(tally.peak_count == 300);
  CHECK(tally.late == late);
}

TEST_CASE("a climb is metered as the sum of its slots") {
  for (const auto cap : {std::optional<int>(), std::optional(3000)}) {
    System system = System::geometric(1, 1);
    system.cap = cap;
    system.objective.penalty = Penalty::power(2.5);
    Tally tally;
    AgeHistogram histogram(10'000);
    AgeMeter(system, 2000, tally, histogram).climb(7, 5000);
    double aoi = 0;
    double penalty = 0;
    for (int age = 7; age <= 5000; ++age) {
      aoi += std::min(age, cap.value_or(age));
      penalty += std::pow(std::min(age, cap.value_or(age)), 2.5);
    }
    CHECK(tally.aoi == aoi);
    CHECK(tally.penalty == near(penalty, 1e-11));
    CHECK(tally.late == 3000);
    const AoiDistribution spread = histogram.distribution();
    CHECK(spread.bin_width == 4);
    CHECK(spread.shares[1] == near(1.0 / 4994));
    CHECK(spread.quantile(0.5) == 2503);
  }
}

TEST_CASE("a policy that stops sending is seen to, at once") {
  for (const Engine engine : {Engine::automatic, Engine::packet, Engine::vector}) {
    const Estimate run =
        simulate(System::geometric(0.5, 0.5), random_policy(0), {.slots = 100'000'000'000'000, .engine = engine});
    CHECK(run.stops_sending);
    CHECK(std::isinf(run.average_aoi));
  }
}
