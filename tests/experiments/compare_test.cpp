#include "experiments/compare.hpp"

#include <cmath>

#include "base/words.hpp"
#include "experiments/choose_policy.hpp"
#include "policies/baselines.hpp"
#include "solver/evaluate.hpp"
#include "solver/exact/evaluation.hpp"
#include "solver/make_policy.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

TEST_CASE("the optimum is left out on request, unless it is named") {
  const System system = System::geometric(0.4, 0.2);
  CompareOptions options{.policies = {"always"}, .simulate = {.slots = 0}, .solves_optimum = false};
  CHECK(std::isnan(compare(system, options).optimum));
  options.policies = {"always", "optimal"};
  CHECK(compare(system, options).policies[0].above_optimum > 0);
}

TEST_CASE("distances are from the lower bound where the optimum is only bracketed") {
  System system = System::geometric(0.4, 0.1);
  system.forward_loss = Loss::independent(0.1);
  const Comparison rough = compare(system, {.policies = {"always"}, .solve = {.gap = 0.05}, .simulate = {.slots = 0}});
  REQUIRE(rough.lower_bound < rough.optimum);
  CHECK(*rough.policies[0].above_optimum == near(rough.policies[0].exact.objective / *rough.lower_bound - 1));
  CHECK_CONTAINS(rough.warnings.at(0), "from that lower bound");
}

TEST_CASE("between equal objectives, the lower AoI is recommended") {
  const System system{Link::fixed(3), Link::fixed(5), std::nullopt, SameSlot::replace, {Penalty::deadline(30)}};
  CHECK(compare(system, {.policies = {"periodic:20", "periodic:5"}, .simulate = {.slots = 0}}).best_deployable == 1);
}

TEST_CASE("the vector engine runs the default rows") {
  CHECK(compare(System::geometric(0.7, 0.7), {.simulate = {.slots = 1'000'000, .engine = Engine::vector}}).agrees() ==
        true);
}

TEST_CASE("on a lossy link the default rows are those that survive it") {
  System system = System::geometric(0.8, 0.7);
  system.forward_loss = Loss::independent(0.1);
  const Comparison comparison = compare(system, {.simulate = {.slots = 500'000}});
  std::vector<std::string> names(comparison.policies.size());
  std::ranges::transform(comparison.policies, names.begin(), &ComparedPolicy::asked_as);
  CHECK(names == std::vector<std::string>{"optimal", "two-packet", "one-packet", "always", "periodic", "random",
                                          "timeout", "retry"});
  CHECK(comparison.agrees() == true);
  CHECK(comparison.policies.at(2).policy.sees() == Sees::everything);
}

TEST_CASE("a row with no exact values is tuned by simulation, and compare goes on without the optimum") {
  const System system{.reverse = Link::fixed(2),
                      .forward = Link::uniform(1, 5),
                      .objective = {.request_cost = 8},
                      .reverse_queue = Queue::pipe(),
                      .forward_queue = Queue::pipe()};
  const Comparison comparison =
      compare(system, {.policies = {"optimal", "periodic", "zero-wait-1"}, .simulate = {.slots = 500'000}});
  REQUIRE(comparison.policies.size() == 2);
  CHECK(std::isnan(comparison.optimum));
  CHECK_CONTAINS(comparison.warnings.at(0), "optimal is left out: packets side by side");
  CHECK_CONTAINS(comparison.warnings.at(1), "periodic:4 is simulated only");
  CHECK_FALSE(comparison.policies[0].has_exact());
  CHECK_FALSE(comparison.policies[0].agrees.has_value());
  CHECK(comparison.best_deployable == 0);
  CHECK(comparison.agrees() == true);  // of zero-wait-1, whose packets travel one at a time
}

TEST_CASE("a search by simulation comes within 0.2% of a scan of exact values" * doctest::test_suite("long")) {
  const auto check = [](const System& system, const char* family, Policy (*member)(int, int), int step) {
    const auto objective = [&](const Policy& policy) { return evaluate(system, policy, averages_only).objective; };
    double least = INFINITY;
    for (int timeout = 1; timeout <= 25 * step; timeout += step) least = std::min(least, objective(member(0, timeout)));
    CHECK(objective(choose_policy(system, family, {}).policy) <= 1.002 * least);
  };
  System system{Link::parse("lognormal:6:0.5"), Link::parse("lognormal:9:0.6")};
  REQUIRE(needs_chain_over(20'000, system, retry_policy(10, 10)));
  check(system, "retry", retry_policy, 1);
  check({.reverse = Link::uniform(4, 22), .forward = Link::uniform(8, 35), .forward_loss = Loss::independent(0.1)},
        "retry", retry_policy, 2);
  system.objective.request_cost = 100;
  check(system, "timeout", timeout_policy, 6);
}

TEST_CASE("a family with no exact values is tuned as well as a scan by simulation finds" *
          doctest::test_suite("long")) {
  const System system{.reverse = Link::geometric(0.6),
                      .forward = Link::uniform(1, 10),
                      .reverse_queue = Queue::parallel(),
                      .forward_queue = Queue::preempt(),
                      .reverse_loss = Loss::independent(0.2),
                      .forward_loss = Loss::independent(0.1)};
  const auto aoi_of = [&](const Policy& policy) { return simulate(system, policy, {.slots = 4'000'000}).average_aoi; };
  const double tuned = aoi_of(choose_policy(system, "timeout", {}).policy);
  for (int wait = 0; wait <= 2; ++wait) {
    for (int timeout = 1; timeout <= 5; ++timeout) CHECK(tuned <= 1.005 * aoi_of(timeout_policy(wait, timeout)));
  }
  CHECK_CONTAINS(compare(system, {.simulate = {.slots = 100'000}}).warnings.back(), "short simulations tuned");
}

TEST_CASE("a rule that only the simulator has tuned keeps its budget, and uses it" * doctest::test_suite("long")) {
  System system{Link::parse("lognormal:14:0.5"), Link::parse("lognormal:21:0.6")};
  system.objective.max_rate = 0.0125;
  CHECK(choose_policy(system, "periodic", {}).policy.name() == "periodic:80");
  const Policy retry = choose_policy(system, "retry", {}).policy;
  const double rate = evaluate(system, retry, averages_only).request_rate;
  CHECK(rate <= 0.0125);
  CHECK(rate > 0.98 * 0.0125);
}

TEST_CASE("a policy solved for geometric links brings no warning about them") {
  const System system{Link::uniform(1, 5), Link::uniform(2, 6), 14};
  CHECK(make_policy(system, "optimal-if-geometric").warnings.empty());
  CHECK_FALSE(make_policy({Link::geometric(1 / 3.0), Link::geometric(0.25), 14}, "optimal").warnings.empty());
}

TEST_CASE("a tuned retry whose chain is dear is simulated only" * doctest::test_suite("long")) {
  const Comparison comparison =
      compare({Link::parse("lognormal:14:0.5"), Link::parse("lognormal:21:0.6")}, {.simulate = {.slots = 1'000'000}});
  for (const ComparedPolicy& row : comparison.policies) CHECK(row.has_exact() == (row.asked_as != "retry"));
  CHECK_CONTAINS(join(comparison.warnings), "name the policy to get them");
}

TEST_CASE("the simulated request rate keeps the budget, and a policy over it is not ranked") {
  System system = System::geometric(0.7, 0.2);
  system.objective.max_rate = 0.08;
  const Comparison comparison = compare(system, {.simulate = {.slots = 10'000'000}});
  CHECK(comparison.all_agree());
  for (const ComparedPolicy& row : comparison.policies) {
    INFO(row.policy.name());
    CHECK(row.keeps_budget == !(row.asked_as == "always" || row.asked_as.starts_with("zero-wait")));
    CHECK(row.above_optimum.has_value() == row.keeps_budget);
    if (row.keeps_budget) CHECK(row.simulated->request_rate <= 0.08 + 5 * row.simulated->request_rate_std_error);
  }
  CHECK(comparison.policies.at(comparison.best_deployable.value()).asked_as == "one-packet");
}

TEST_CASE("links that are not geometric get the row that assumes they are") {
  const Comparison comparison = compare({Link::fixed(3), Link::fixed(5)}, {.simulate = {.slots = 0}});
  const ComparedPolicy& row = comparison.policies.at(1);
  CHECK(row.policy.name() == "optimal-if-geometric");
  CHECK(row.policy.thresholds() == solve(System::geometric(1.0 / 3, 0.2)).policy.thresholds());
  CHECK(row.above_optimum.value() > 0.01);
  CHECK_FALSE(row.simulated);
}
