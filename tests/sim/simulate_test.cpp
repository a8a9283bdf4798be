#include "sim/simulate.hpp"

#include <cmath>

#include "policies/baselines.hpp"
#include "solver/evaluate.hpp"
#include "solver/solve.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

TEST_CASE("intervals cover the truth in about 95% of seeds" * doctest::test_suite("long")) {
  struct Case {
    double gamma, mu;
    Engine engine;
    std::int64_t slots;
  };
  constexpr int seeds = 300;  // 285 expected, with a standard deviation of 3.8
  for (const Case& one : {Case{0.4, 0.2, Engine::packet, 20'000},
                          {0.4, 0.2, Engine::vector, 100'000},
                          {0.03, 0.02, Engine::packet, 200'000},
                          {0.03, 0.02, Engine::vector, 200'000}}) {
    const System system = System::geometric(one.gamma, one.mu);
    const Solution best = solve(system);
    int covered = 0;
    double bias = 0;
    for (std::uint64_t seed = 0; seed < seeds; ++seed) {
      const Estimate run = simulate(system, best.policy, {.slots = one.slots, .seed = seed, .engine = one.engine});
      covered += run.ci_low <= best.average_aoi && best.average_aoi <= run.ci_high;
      bias += (run.average_aoi - best.average_aoi) / run.std_error / seeds;
    }
    INFO(describe(system), " ", to_string(one.engine));
    CHECK(covered >= 268);
    CHECK(covered <= 297);
    CHECK(std::abs(bias) < 0.3);  // five standard errors
  }
}

TEST_CASE("peaks, tails and quantiles match the exact ones") {
  System system = System::geometric(0.35, 0.25);
  for (const auto cap : {std::optional<int>(), std::optional(14)}) {
    system.cap = cap;
    const Policy policy = timeout_policy(2, 5);
    const Metrics exact = evaluate(system, policy, {.deadline = 12});
    for (const Engine engine : {Engine::packet, Engine::vector}) {
      const Estimate run = simulate(system, policy, {.slots = 10'000'000, .engine = engine, .deadline = 12});
      CHECK(run.peak_aoi == near(exact.peak_aoi, 4e-3));
      CHECK(run.violation_probability.value() == near(exact.violation_probability.value(), 1.5e-2));
      CHECK(run.distribution_slots > (engine == Engine::packet ? 9'999'999 : 999'999));
      for (const int age : {3, 8, 13})
        CHECK(std::abs(run.distribution.tail()[age] - exact.distribution.tail()[age]) < 8e-3);
    }
  }
}

TEST_CASE("a run goes on until it has the precision asked for, or says that it fell short") {
  const System system = System::geometric(0.4, 0.2);
  const Estimate run = simulate(system, always_policy(), {.precision = 1e-3});
  CHECK(run.ci_high - run.average_aoi <= 1e-3 * run.average_aoi);
  CHECK(run.warnings.empty());
  const Estimate cut = simulate(system, always_policy(), {.slots = 640'000, .precision = 1e-5});
  CHECK(cut.slots == 640'000);
  CHECK_CONTAINS(cut.warnings.at(0), "short of 1e-05");
}

TEST_CASE("a run too short to trust says so") {
  CHECK_CONTAINS(simulate(System::geometric(0.01, 0.01), always_policy(), {.slots = 10'000}).warnings.at(0),
                 "too short");
  CHECK(simulate(System::geometric(0.5, 0.5), always_policy(), {.slots = 10'000}).warnings.empty());
}

TEST_CASE("the warm-up outlasts a long first wait") {
  const System system = System::geometric(0.4, 0.2);
  for (const int wait : {300, 2001, 50'000}) {
    const Estimate run = simulate(system, threshold_policy({wait, 0, 0}), {.slots = 10'000'000});
    CHECK(run.warm_up > wait);
    CHECK(std::abs(run.average_aoi - 9.650377474) < 5 * run.std_error);
    CHECK(run.warnings.empty());
  }
}

// The first timeout puts a second packet in flight, and from then on each delivery keeps it so.
TEST_CASE("a run that drifts is warmed up for longer, and one that cannot settle says so") {
  const System system = System::geometric(0.4, 0.2);
  const Estimate drifting = simulate(system, timeout_policy(0, 35), {.slots = 100'000'000});
  CHECK(drifting.settled);
  CHECK(std::abs(drifting.average_aoi - evaluate(system, timeout_policy(0, 35)).average_aoi) < 5 * drifting.std_error);
  for (const int timeout : {55, 80}) {
    const Estimate early = simulate(system, timeout_policy(0, timeout), {.slots = 10'000'000});
    CHECK_FALSE(early.settled);
    CHECK_CONTAINS(early.warnings.at(0), "too short for timeout:0:");
  }
  CHECK(simulate(system, timeout_policy(2, 80), {.slots = 10'000'000}).warnings.empty());
}

TEST_CASE("auto takes lanes for fast links, and events for slow ones") {
  CHECK(simulate(System::geometric(0.4, 0.2), always_policy(), {.slots = 10'000'000}).engine == Engine::vector);
  CHECK(simulate(System::geometric(1e-3, 1e-3), threshold_policy({400, 700, 100}), {.slots = 10'000'000}).engine ==
        Engine::packet);
}
