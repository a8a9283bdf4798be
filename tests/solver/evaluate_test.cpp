#include "solver/evaluate.hpp"

#include <cmath>
#include <numeric>

#include "policies/baselines.hpp"
#include "policies/table_policy.hpp"
#include "solver/exact/cycle_walk.hpp"
#include "solver/exact/evaluation.hpp"
#include "solver/explicit_model.hpp"
#include "tests/support/random_systems.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

namespace {

// The AoI distribution with no reduction: the seven-element chain, stepped lazily from the start until it settles.
std::vector<double> by_brute_force(const System& system, const Policy& policy) {
  const ExplicitModel chain = explicit_chain(system, policy);
  std::vector<double> mass(chain.states.size());
  mass[0] = 1;
  for (double change = 1; change > 1e-14;) {
    std::vector<double> next(mass.size());
    for (const auto& step : chain.transitions) next[step.successor] += mass[step.state] * step.chance;
    change = 0;
    for (std::size_t i = 0; i < mass.size(); ++i) {
      change += std::abs(next[i] - mass[i]);
      mass[i] = (3 * next[i] + mass[i]) / 4;
    }
  }
  std::vector<double> shares(*system.cap + 1);
  for (std::size_t i = 0; i < mass.size(); ++i) shares[chain.states[i].state.aoi] += mass[i];
  return shares;
}

void check_walk_equals_chain(const System& system, const Policy& policy, int deadline) {
  INFO(policy.name(), " on ", describe(system));
  REQUIRE(cycle_walk_accepts(system, policy));
  const Metrics walked = Evaluation(system, policy, steady_state_by_cycle_walk(system, policy)).metrics({deadline});
  const Metrics chained = Evaluation(system, policy, steady_state_by_chain(system, policy)).metrics({deadline});
  CHECK(walked.stops_sending == chained.stops_sending);
  for (const auto average : {&Metrics::average_aoi, &Metrics::objective, &Metrics::peak_aoi, &Metrics::request_rate}) {
    CHECK(std::isfinite(walked.*average) == std::isfinite(chained.*average));
    if (std::isfinite(chained.*average)) CHECK(walked.*average == near(chained.*average, 1e-11));
  }
  CHECK(std::abs(walked.violation_probability.value() - chained.violation_probability.value()) < 1e-12);
  CHECK(walked.distribution.quantile(0.9) == chained.distribution.quantile(0.9));
}

}  // namespace

TEST_CASE("the distribution equals that of the unreduced chain") {
  const Policy watches_all_ages =
      Policy::all_seeing("odd", {.older_ages = 6, .update_elapsed = 2}, [](const FullView& view) {
        return (view.state.aoi + view.state.service_age + view.state.update_elapsed) % 3 == 0 ? 0.8 : 0.1;
      });
  RandomSystems random(7);
  for (const Policy& policy :
       {threshold_policy({3, 2, 1}), random_policy(0.4), periodic_policy(3), timeout_policy(1, 3), retry_policy(1, 4),
        wait_policy(4), zero_wait_policy(2), watches_all_ages}) {
    for (int round = 0; round < 6; ++round) {
      System system{random.any_link(3), random.any_link(3), 7, random.same_slot()};
      if (round >= 3) random.vary_links(system, /*with_servers=*/true);
      INFO(policy.name(), " on ", describe(system));
      const std::vector<double> expected = by_brute_force(system, policy);
      std::vector<double> shares = evaluate(system, policy).distribution.shares;
      shares.resize(expected.size());
      for (std::size_t age = 0; age < shares.size(); ++age) CHECK(std::abs(shares[age] - expected[age]) < 1e-11);
    }
  }
}

TEST_CASE("the closed moments equal the sums over the distribution") {
  RandomSystems random(8);
  for (const Policy& policy :
       {threshold_policy({5, 7, 2}), random_policy(0.05), periodic_policy(7), timeout_policy(3, 9)}) {
    for (int round = 0; round < 6; ++round) {
      System system{random.any_link(9), random.any_link(9), std::nullopt, random.same_slot()};
      const Metrics by_moments = evaluate(system, policy);
      const std::vector<double>& shares = by_moments.distribution.shares;
      CHECK(std::accumulate(shares.begin(), shares.end(), 0.0) == near(1, 1e-12));
      system.cap = 100'000;
      const Metrics by_sums = evaluate(system, policy);
      CHECK(by_sums.average_aoi == near(by_moments.average_aoi, 1e-12));
      CHECK(by_sums.peak_aoi == near(by_moments.peak_aoi, 1e-12));
    }
  }
}

TEST_CASE("the cycle walk has the values of the general mechanism on long tables") {
  for (const Thresholds& thresholds : {Thresholds{210, 250, 3}, {5, std::nullopt, 220}, {205, 0, 0}}) {
    for (const System& system :
         {System::geometric(0.1, 0.01), System::geometric(1, 1), System::geometric(0.3, 1),
          System{Link::geometric(1), Link::geometric(0.02), 230, SameSlot::promote, {Penalty::power(2), 3}}}) {
      check_walk_equals_chain(system, threshold_policy(thresholds), 200);
    }
  }
}

TEST_CASE("the cycle walk has the values of the general mechanism on any links that it accepts") {
  const Policy odd = Policy::all_seeing("odd", {.newest_age = 7, .update_elapsed = 2}, [](const FullView& view) {
    return (view.state.newest_age() + view.state.requests + view.state.update_elapsed) % 3 == 0 ? 0.8 : 0.1;
  });
  RandomSystems random(13);
  for (int round = 0; round < 60; ++round) {
    System system{random.any_link(5), random.any_link(5), std::nullopt, random.same_slot(), random.objective()};
    if (round % 3 == 0) system.cap = random.between(2, 12);
    if (round % 2 == 0) random.vary_links(system, /*with_servers=*/true);
    const Thresholds thresholds{random.between(0, 12), random.between(0, 9), random.between(0, 4)};
    for (const Policy& policy :
         {threshold_policy(thresholds), threshold_policy({std::nullopt, 1, 1}), wait_policy(9), odd}) {
      if (round % 2 == 1 || cycle_walk_accepts(system, policy)) check_walk_equals_chain(system, policy, 6);
    }
  }
}

TEST_CASE("a long wait takes time in proportion to it, with its quantiles") {
  const Metrics exact = evaluate({Link::fixed(2), Link::fixed(3)}, wait_policy(100'000));
  CHECK(exact.average_aoi == near((3 + 100'004) / 2.0));
  CHECK(exact.distribution.quantile(0.5) == 50'003);
  CHECK(evaluate({Link::fixed(2), Link::fixed(3)}, periodic_policy(100'000)).distribution.quantile(0.5) == 50'002);
}

TEST_CASE("a periodic chain has the averages of its sawtooth") {
  const Metrics saw = evaluate({Link::fixed(2), Link::fixed(3)}, periodic_policy(10), {.deadline = 9});
  CHECK(saw.average_aoi == near(7.5));  // 3, 4 ... 12
  CHECK(saw.peak_aoi == near(12));
  CHECK(saw.request_rate == near(0.1));
  CHECK(saw.violation_probability.value() == near(0.3));
  CHECK(saw.distribution.quantile(0.5) == 7);
  CHECK(saw.distribution.quantile(0.999) == 12);
}

TEST_CASE("a rare tail keeps its digits") {
  // With an instant forward link and a busy reverse link, the AoI is geometric.
  for (const int deadline : {0, 5, 100, 600}) {
    const Metrics tail = evaluate(System::geometric(0.3, 1), always_policy(), {.deadline = deadline});
    CHECK(tail.violation_probability.value() == near(std::pow(0.7, deadline), 1e-11));
    const System capped{Link::geometric(0.3), Link::geometric(1), deadline + 3};
    CHECK(evaluate(capped, always_policy(), {.deadline = deadline}).violation_probability.value() ==
          near(std::pow(0.7, deadline), 1e-11));
  }
}

TEST_CASE("timeout:0:1 is always, and a timeout that never fires is zero-wait-1") {
  for (const System& system : {System::geometric(0.4, 0.2), System{Link::uniform(1, 4), Link::geometric(0.5)}}) {
    CHECK(evaluate(system, timeout_policy(0, 1)).average_aoi ==
          near(evaluate(system, always_policy()).average_aoi, 1e-12));
    const Metrics patient = evaluate(system, timeout_policy(0, 2000));
    CHECK_CONTAINS(patient.warnings.at(0), "these values hold until then");
    const Metrics zero_wait = evaluate(system, zero_wait_policy(1));
    CHECK(patient.average_aoi == near(zero_wait.average_aoi, 1e-12));
    CHECK(patient.request_rate == near(zero_wait.request_rate, 1e-12));
  }
}

TEST_CASE("the settling time is that of the rare event that changes a policy for good") {
  // With an instant reverse link, the first timeout comes when an update takes 20 slots or more.
  const double chance = std::pow(0.5, 19);
  const double cycle = 3;
  CHECK(evaluate(System::geometric(1, 0.5), timeout_policy(0, 20)).settling_time == near(cycle / chance, 0.02));
  CHECK(evaluate(System::geometric(1, 0.5), always_policy()).settling_time < 2 * cycle);
}

TEST_CASE("a policy that stops sending is unbounded, however rarely it stops") {
  const Policy gives_up = Policy::all_seeing("gives up", {.newest_age = 200}, [](const FullView& view) {
    return view.state.requests + view.state.updates == 0 && view.state.aoi < 200;
  });
  System system = System::geometric(0.5, 0.5);
  for (const Policy& policy : {random_policy(0), gives_up}) {
    system.cap.reset();
    const Metrics unbounded = evaluate(system, policy, {.deadline = 10});
    CHECK(unbounded.stops_sending);
    CHECK(std::isinf(unbounded.average_aoi));
    CHECK(std::isinf(unbounded.objective));
    CHECK(unbounded.violation_probability == 1);
    CHECK(unbounded.request_rate == 0);
    system.cap = 300;
    CHECK(evaluate(system, policy).average_aoi == near(300));
  }
}

TEST_CASE("several closed classes are weighed by the chance of reaching each from the start") {
  System system = System::geometric(0.4, 0.3);
  system.cap = 20;
  const double always = evaluate(system, always_policy()).average_aoi;
  // Once a request has been sent, the system is empty again only if the sending stops.
  const auto sending_unless_empty = [](double at_start) {
    return Policy::all_seeing("fork", {.newest_age = 2}, [=](const FullView& view) {
      return view.state.requests + view.state.updates > 0 ? 1 : view.state.aoi == 1 ? at_start : 0;
    });
  };
  CHECK(evaluate(system, sending_unless_empty(1)).average_aoi == near(always));
  const Metrics mixed = evaluate(system, sending_unless_empty(0.25));
  CHECK(mixed.average_aoi == near(0.25 * always + 0.75 * 20));
  CHECK(mixed.request_rate == near(0.25));

  // Two live classes: a request every 2 slots or every 4, by the first toss.
  const Policy two_beats =
      Policy::all_seeing("beats", {.newest_age = 3, .timer = {.start = 1, .period = 4}}, [](const FullView& view) {
        if (view.timer == 0) return 0.3;
        return view.state.updates == 0 &&
                       (view.timer % 2 == 0 ? view.state.aoi == 1 : view.state.aoi >= 2 && view.timer == 1)
                   ? 1.0
                   : 0.0;
      });
  CHECK(evaluate(System::geometric(1, 1), two_beats).average_aoi == near(0.3 * 1.5 + 0.7 * 2.5));
}

TEST_CASE("a reachable state with no row is an error that names it") {
  Table table;
  table.add({}, {1, 3, 1});
  CHECK_CONTAINS(error_of([&] { evaluate(System::geometric(1, 0.5), table_policy("short", table)); }),
                 "requests=0, updates=1, newest_age=0");
}

TEST_CASE("a large chain with bounded delays has its quantiles" * doctest::test_suite("long")) {
  const System system{Link::parse("lognormal:20:0.5"), Link::parse("lognormal:30:0.6")};
  CHECK(evaluate(system, timeout_policy(10, 12)).distribution.quantile(0.999) == 263);
}
