// Exact values against simulated ones.
#include "experiments/agreement.hpp"

#include <cmath>

#include "base/words.hpp"
#include "experiments/compare.hpp"
#include "policies/baselines.hpp"
#include "policies/registry.hpp"
#include "sim/vector/lane_policy.hpp"
#include "solver/evaluate.hpp"
#include "solver/exact/evaluation.hpp"
#include "solver/make_policy.hpp"
#include "tests/support/random_systems.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

namespace {

// Every name in the registry: solved, or with small parameters.
std::vector<std::string> every_policy() {
  std::vector<std::string> names;
  for (const PolicyFamily& family : policy_families()) {
    std::string& name = names.emplace_back(family.name);
    int value = 2;
    for (const Parameter& parameter : family.parameters)
      name += parameter.kind == Parameter::Kind::chance ? ":0.3" : ":" + std::to_string(++value);
  }
  return names;
}

void check_all_agree(const System& system, const SimulateOptions& options) {
  std::vector<std::string> policies = every_policy();
  if (options.engine == Engine::vector) {
    const auto needs_packets = [&](const std::string& name) {
      if (name == "sink-table") return true;  // it looks at the time since its last request
      return contains(name, ":") && !fit_to_lanes(System::geometric(1, 1), make_policy(system, name).policy);
    };
    std::erase_if(policies, needs_packets);
  }
  const Comparison comparison = compare(system, {.policies = policies, .simulate = options, .distributions = false});
  CHECK(comparison.converged);
  for (const ComparedPolicy& row : comparison.policies) {
    INFO(row.policy.name(), " on ", describe(system), ": ", row.exact.objective, " against ", row.simulated->objective);
    CHECK((row.agrees == true || (!row.agrees && row.exact.settling_time > 1e4)));
    if (row.keeps_budget) CHECK(row.exact.objective >= comparison.optimum * (1 - 1e-9));
  }
}

}  // namespace

TEST_CASE("every entry of the registry is what it says") {
  const System system = System::geometric(0.6, 0.5);
  for (const PolicyFamily& family : policy_families()) {
    const Policy policy = make_policy(system, family.name).policy;
    INFO(policy.name());
    CHECK(policy.sees() == family.sees);
    CHECK(policy.name().starts_with(family.name));
    CHECK_CONTAINS(policy.describe(), "request");
    CHECK(evaluate(system, make_policy(system, policy.name()).policy).average_aoi ==
          evaluate(system, policy).average_aoi);
  }
}

TEST_CASE("both engines agree with the exact value of every policy" * doctest::test_suite("long")) {
  for (const auto& rates : {std::pair{0.4, 0.2}, {1.0, 0.3}, {0.3, 1.0}, {1.0, 1.0}, {0.9999, 0.9999}, {0.03, 0.02}}) {
    for (const SameSlot rule : {SameSlot::replace, SameSlot::promote}) {
      const System system{Link::geometric(rates.first), Link::geometric(rates.second), std::nullopt, rule};
      check_all_agree(system, {.slots = 500'000, .engine = Engine::packet});
      check_all_agree(system, {.slots = 10'000'000, .engine = Engine::vector});
    }
  }
}

TEST_CASE("they agree for every objective, with and without a cap") {
  RandomSystems random(10);
  for (int round = 0; round < 9; ++round) {
    System system{random.geometric(), random.geometric(), std::nullopt, random.same_slot(), random.objective()};
    if (round % 2 == 1) system.cap = random.between(4, 15);
    if (round % 3 == 0) system.objective.max_rate = 0.09;
    check_all_agree(system, {.slots = 300'000, .engine = Engine::packet});
    check_all_agree(system, {.slots = 4'000'000, .engine = Engine::vector});
  }
}

TEST_CASE("they agree on random delay distributions") {
  RandomSystems random(11);
  for (int round = 0; round < 24; ++round) {
    System system{random.any_link(9), random.bounded(9), std::nullopt, random.same_slot()};
    if (round % 4 == 0) system.objective = random.objective();
    check_all_agree(system, {.slots = 300'000});
  }
  check_all_agree({Link::lognormal(3, 0.6), Link::lognormal(2, 0.8)}, {.slots = 300'000});
}

TEST_CASE("a policy that watches a geometric link's elapsed time is evaluated as it is simulated") {
  const Policy policy =
      Policy::all_seeing("watch", {.request_elapsed = 2, .update_elapsed = 4}, [](const FullView& view) {
        return view.state.requests + view.state.updates == 0 || view.state.update_elapsed == 4 ||
               view.state.request_elapsed == 2;
      });
  CHECK(compare(System::geometric(0.4, 0.2), {.own_policies = {policy}, .simulate = {.slots = 2'000'000}})
            .policies.at(0)
            .agrees == true);
}

TEST_CASE("a change too slow for the run leaves its row, and the comparison, not judged") {
  const Comparison slow =
      compare(System::geometric(0.4, 0.2), {.policies = {"always", "timeout:0:80"}, .simulate = {.slots = 1'000'000}});
  CHECK(slow.policies.at(0).agrees == true);
  CHECK(slow.policies.at(1).exact.average_aoi == near(12.017241379, 1e-6));
  CHECK_FALSE(slow.policies.at(1).agrees.has_value());
  CHECK_FALSE(slow.agrees().has_value());
  CHECK_CONTAINS(slow.warnings.back(), "too short for timeout:0:80 to settle");
}

TEST_CASE("a rare closed class, or a slow drift, raises no false alarm with any seed") {
  const System rare{Link::from_pmf({0.01, 0.99}), Link::fixed(4), std::nullopt, SameSlot::promote};
  const System drifting{Link::fixed(5), Link::geometric(0.9)};
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const SimulateOptions options{.slots = 200'000, .seed = seed};
    CHECK(compare(rare, {.policies = {"periodic:2"}, .simulate = options}).agrees() != false);
    CHECK(compare(drifting, {.policies = {"timeout:2:10"}, .simulate = options}).agrees() != false);
  }
}

TEST_CASE("a policy that pauses or stops after a rare event raises no false alarm") {
  for (const double when_old : {0.0, 1e-4}) {
    const int old = when_old == 0 ? 30 : 60;
    const Policy policy = Policy::all_seeing("tires", {.newest_age = old}, [=](const FullView& view) {
      if (view.state.requests + view.state.updates > 0) return Advice(0, Advice::forever);
      return view.state.aoi < old ? Advice(1) : Advice(when_old, Advice::forever);
    });
    for (const auto cap : {std::optional<int>(), std::optional(old)}) {
      const System system{Link::geometric(0.4), Link::geometric(0.2), cap};
      CHECK(compare(system, {.own_policies = {policy}, .simulate = {.slots = 1'000'000}}).agrees() != false);
    }
  }
}

TEST_CASE("a silent policy is measured only once its AoI is past the deadline") {
  System system = System::geometric(1, 1);
  system.objective.penalty = Penalty::deadline(300);
  const ComparedPolicy row = compare(system, {.policies = {"random:0"}, .simulate = {.slots = 300'000}}).policies.at(0);
  CHECK(row.simulated->objective == 1);
  CHECK(row.agrees == true);
}

TEST_CASE("the cross-check can fail") {
  const System system = System::geometric(0.4, 0.2);
  const Policy policy = solve(system).policy;
  const Metrics exact = evaluate(system, policy);
  System promoting = system;
  promoting.same_slot = SameSlot::promote;
  for (const SimulateOptions& options : {SimulateOptions{.slots = 50'000'000, .engine = Engine::vector},
                                         {.slots = 20'000'000, .engine = Engine::packet}}) {
    CHECK(agrees(exact, simulate(system, policy, options)));
    for (const System& wrong : {promoting, System::geometric(0.404, 0.2), System::geometric(0.4, 0.202)}) {
      CHECK(judge(system, policy, exact, simulate(wrong, policy, options)) == false);
    }
  }
}

TEST_CASE("updates that hardly ever land are not judged, and past a limit have no exact values") {
  for (const double chance : {1e-10, 1e-22}) {
    const System system{.reverse = Link::from_pmf({chance, 0, 1 - chance}),
                        .forward = Link::fixed(2),
                        .reverse_queue = Queue::preempt(),
                        .forward_loss = Loss::bursts(0.2, 4)};
    const Comparison comparison =
        compare(system, {.policies = {"always"}, .simulate = {.slots = 10'000}, .distributions = false});
    const ComparedPolicy& row = comparison.policies.at(0);
    CHECK(row.has_exact() == (chance > 1e-12));
    if (row.has_exact()) CHECK(row.exact.average_aoi == near(1 / (0.8 * chance), 1e-4));
    CHECK(!comparison.agrees());
  }
}

TEST_CASE("one packet at a time meets a link with no server as it does any other") {
  const System system{.reverse = Link::fixed(2),
                      .forward = Link::uniform(2, 5),
                      .cap = 13,
                      .reverse_queue = Queue::parallel(),
                      .forward_queue = Queue::pipe(),
                      .forward_loss = Loss::bursts(0.2, 2)};
  CHECK(compare(system, {.policies = {"one-packet"}, .simulate = {.slots = 200'000}}).agrees() == true);
}

TEST_CASE("a simulator given another queue, or a loss off by 0.01, is caught") {
  System system = System::geometric(0.6, 0.4);
  system.reverse_loss = Loss::bursts(0.1, 3);
  system.forward_loss = Loss::independent(0.2);
  const Policy policy = random_policy(0.5);
  const Metrics exact = evaluate(system, policy);
  const auto verdict = [&](const auto& spoil) {
    System simulated = system;
    spoil(simulated);
    return judge(system, policy, exact, simulate(simulated, policy, {.slots = 8'000'000}));
  };
  CHECK(verdict([](System&) {}) == true);
  CHECK(verdict([](System& wrong) { wrong.forward_loss = Loss::independent(0.21); }) == false);
  CHECK(verdict([](System& wrong) { wrong.reverse_loss = Loss::bursts(0.11, 3); }) == false);
  for (const char* queue : {"none", "fifo:1", "preempt", "parallel", "pipe"}) {
    CHECK_MESSAGE(verdict([&](System& wrong) { wrong.forward_queue = Queue::parse(queue); }) == false, queue);
  }
}

TEST_CASE("a run that has not settled is no evidence of agreement") {
  const System system = System::geometric(0.6, 0.4);
  const Metrics exact = evaluate(system, always_policy());
  Estimate simulated = simulate(system, always_policy(), {.slots = 1'000'000});
  CHECK(judge(system, always_policy(), exact, simulated) == true);
  simulated.settled = false;
  CHECK_FALSE(judge(system, always_policy(), exact, simulated).has_value());
}

TEST_CASE("the simulator sees the peaks and tails of parallel links as the product formula has them") {
  const System system{.reverse = Link::geometric(0.3),
                      .forward = Link::from_pmf({0.5, 0, 0, 0, 0, 0.5}),
                      .reverse_queue = Queue::parallel(),
                      .forward_queue = Queue::parallel(),
                      .forward_loss = Loss::independent(0.2)};
  for (const Policy& policy : {always_policy(), periodic_policy(2)}) {
    const Metrics exact = evaluate(system, policy, {.deadline = 5});
    const Estimate seen = simulate(system, policy, {.slots = 2'000'000, .deadline = 5});
    CHECK(seen.peak_aoi == near(exact.peak_aoi, 5e-3));
    CHECK(seen.violation_probability.value() == near(exact.violation_probability.value(), 2e-2));
  }
}

TEST_CASE("the test covers the objective and the request rate, and copes with no variance") {
  const System system = System::geometric(1, 1);
  const Metrics exact = evaluate(system, always_policy());
  const Estimate run = simulate(system, always_policy(), {.slots = 10'000'000});
  REQUIRE(run.std_error == 0);
  CHECK(agrees(exact, run));
  for (double Metrics::*average : {&Metrics::average_aoi, &Metrics::objective, &Metrics::request_rate}) {
    Metrics off = exact;
    off.*average *= 1.001;
    CHECK_FALSE(agrees(off, run));
  }
}
