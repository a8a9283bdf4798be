// Exact values and optima on links with loss and other queues.
#include <cmath>
#include <set>

#include "base/error.hpp"
#include "policies/baselines.hpp"
#include "solver/evaluate.hpp"
#include "solver/make_policy.hpp"
#include "solver/optimal/excess.hpp"
#include "solver/optimal/rvi.hpp"
#include "solver/solve.hpp"
#include "tests/support/random_systems.hpp"
#include "tests/support/references.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

TEST_CASE("policies on any link match the reference") {
  for (const CsvRow& row : reference_rows("links_policies")) {
    const System system = system_of(row);
    INFO(row.at("policy"), " on ", describe(system));
    const Metrics exact = evaluate(system, make_policy(system, row.at("policy")).policy, {.deadline = 12});
    CHECK(std::abs(exact.average_aoi - number_in(row, "average_aoi")) < 1e-8);
    CHECK(std::abs(exact.request_rate - number_in(row, "request_rate")) < 1e-8);
    if (row.at("share_above_12").empty()) continue;
    CHECK(std::abs(exact.violation_probability.value() - number_in(row, "share_above_12")) < 1e-8);
    CHECK(std::abs(exact.distribution.tail().at(12) - number_in(row, "share_above_12")) < 1e-8);
  }
}

TEST_CASE("optima on any link match the reference, by both methods") {
  for (const CsvRow& row : reference_rows("links_optimum")) {
    const System system = system_of(row);
    const double optimum = number_in(row, "objective");
    INFO(describe(system));
    const Solution best = solve(system);
    CHECK(best.converged);
    CHECK(std::abs(best.objective - optimum) < 1e-8);
    CHECK(std::abs(solve(system, {.method = Method::rvi, .epsilon = 1e-10}).objective - optimum) < 1e-8);
  }
}

TEST_CASE("random requests over an instant link are the discrete-time queues of the literature") {
  for (const double mu : {0.15, 0.5, 0.9}) {
    for (const double rho : {0.05, 0.4, 0.75}) {
      const double lambda = rho * mu;
      const double m = 1 - mu;
      const auto aoi_with = [&](Queue queue) {
        const System system{.reverse = Link::fixed(1),
                            .forward = Link::geometric(mu),
                            .same_slot = SameSlot::promote,
                            .forward_queue = queue};
        return evaluate(system, random_policy(lambda), {.distribution = false}).average_aoi;
      };
      const double queueing = 2 * rho * rho * m * (1 - mu / 2) / (1 + rho * (1 - 2 * mu) + rho * rho * m * m);
      CHECK(aoi_with(Queue::fifo(120)) == near((m + 1 / rho + rho * rho * m / (1 - rho)) / mu));
      CHECK(aoi_with(Queue::fifo(1)) == near((m + 1 / rho + queueing) / mu));
      CHECK(aoi_with(Queue::none()) == near((m + 1 / rho + rho * m / (1 + rho * m)) / mu));
      CHECK(aoi_with(Queue::preempt()) == near(1 / lambda + 1 / mu - 1));
      double sum = 0;
      double product = 1;
      for (int k = 1; product > 1e-18; ++k) {
        sum += product;
        product *= 1 - lambda * (1 - std::pow(m, k));
      }
      CHECK(aoi_with(Queue::parallel()) == near(sum));
    }
  }
}

TEST_CASE("bursts of loss on instant links add their share times their length") {
  for (const auto& [share, spell] : {std::pair{0.1, 1.0}, {0.5, 1.0}, {0.2, 6.0}, {0.8, 4.0}, {0.01, 5000.0}}) {
    System system = System::geometric(1, 1);
    system.forward_loss = Loss::bursts(share, spell);
    CHECK(evaluate(system, always_policy()).average_aoi == near(1 + share * spell));
  }
}

TEST_CASE("retry over fixed delays has the AoI of its renewal cycle, on every queue") {
  constexpr double round_trip = 2 + 3;
  for (const double loss : {0.0, 0.1, 0.6}) {
    for (const int timeout : {5, 6, 20}) {
      const double miss = 1 - (1 - loss) * (1 - loss / 2);
      const double mean = round_trip + timeout * miss / (1 - miss);
      const double variance = timeout * timeout * miss / std::pow(1 - miss, 2);
      for (const char* queue : {"latest", "none", "fifo:3", "preempt", "parallel", "pipe"}) {
        const System system{Link::fixed(2),
                            Link::fixed(3),
                            {},
                            {},
                            {},
                            Queue::parse(queue),
                            Queue::parse(queue),
                            Loss::independent(loss),
                            Loss::independent(loss / 2)};
        CHECK(evaluate(system, retry_policy(0, timeout)).average_aoi == near(3 + (variance / mean + mean) / 2 - 0.5));
      }
    }
  }
}

TEST_CASE("the product formula equals the chain where one packet travels at a time") {
  System apart{Link::uniform(1, 3), Link::from_pmf({0.5, 0, 0.2, 0.3})};
  apart.reverse_loss = Loss::independent(0.1);
  apart.forward_loss = Loss::independent(0.3);
  apart.objective = {Penalty::power(2), 3};
  for (const auto cap : {std::optional<int>(), std::optional(11)}) {
    apart.cap = cap;
    apart.reverse_queue = apart.forward_queue = Queue();
    const Metrics chained = evaluate(apart, periodic_policy(7), {.deadline = 9});
    apart.reverse_queue = apart.forward_queue = Queue::parallel();
    const Metrics multiplied = evaluate(apart, periodic_policy(7), {.deadline = 9});
    for (const auto average :
         {&Metrics::average_aoi, &Metrics::objective, &Metrics::peak_aoi, &Metrics::request_rate}) {
      CHECK(multiplied.*average == near(chained.*average));
    }
    CHECK(multiplied.violation_probability.value() == near(chained.violation_probability.value()));
    CHECK(multiplied.distribution.quantile(0.99) == chained.distribution.quantile(0.99));
  }
}

TEST_CASE("a policy that waits for a lost answer is unbounded, as is one that preempts every update") {
  System system = System::geometric(0.4, 0.2);
  system.reverse_loss = Loss::independent(1e-9);
  for (const Policy& policy : {zero_wait_policy(1), zero_wait_policy(2), wait_policy(3), wait_policy(500)}) {
    const Metrics stalled = evaluate(system, policy);
    CHECK(stalled.stops_sending);
    CHECK(std::isinf(stalled.average_aoi));
  }
  CHECK(make_policy(system, "one-packet").policy.sees() == Sees::everything);

  const System preempting{.reverse = Link::fixed(1), .forward = Link::fixed(3), .forward_queue = Queue::preempt()};
  const Metrics starved = evaluate(preempting, always_policy());
  CHECK(std::isinf(starved.average_aoi));
  CHECK_FALSE(starved.stops_sending);
  CHECK(starved.request_rate == 1);
  CHECK(make_policy(preempting, "one-packet").policy.sees() == Sees::sink);
}

TEST_CASE("with no cap the bounds meet, and no simple rule lies below them" * doctest::test_suite("long")) {
  const auto policies = reference_rows("links_policies");
  const auto capped_optima = reference_rows("links_optimum");
  std::set<std::string> systems;
  for (const CsvRow& row : policies) systems.insert(row.at("flags"));
  for (const std::string& flags : systems) {
    INFO(flags);
    const Solution best = solve(with_flags(default_system(), flags));
    CHECK(best.converged);
    CHECK(best.upper_bound - best.lower_bound <= 1e-6);
    for (const CsvRow& row : capped_optima) {
      if (row.at("flags") != flags || number_in(row, "request_cost") != 0) continue;
      CHECK(best.lower_bound > number_in(row, "objective") - 1e-8);
    }
    for (const CsvRow& row : policies) {
      if (row.at("flags") == flags) CHECK(number_in(row, "average_aoi") > best.lower_bound - 1e-9);
    }
  }
}

TEST_CASE("the fast method equals Algorithm 1 on random links, objectives and budgets") {
  RandomSystems random(14);
  for (int round = 0; round < 60; ++round) {
    System system{random.any_link(3), random.any_link(3), random.between(4, 9), random.same_slot(), random.objective()};
    random.vary_links(system, /*with_servers=*/true);
    if (round % 4 == 0) system.objective.max_rate = random.between(5, 40) / 100.0;
    const auto limit = round % 3 == 0 ? std::optional(random.between(1, 2)) : std::nullopt;
    INFO(describe(system), " at most ", limit.value_or(0));
    const Solution fast = solve(system, {.max_in_flight = limit});
    const Solution plain = solve(system, {.method = Method::rvi, .epsilon = 1e-10, .max_in_flight = limit});
    CHECK(fast.converged);
    CHECK(system.objective.allows(fast.request_rate));
    CHECK(std::abs(fast.objective - plain.objective) < 1e-7);
  }
}

TEST_CASE("a link with no server is never solved as if it had one") {
  for (const Queue& queue : {Queue::parallel(), Queue::pipe()}) {
    // Requests that took turns would never meet on the forward link, and would give 6 where sending always gives 2.
    const System slow_requests{.reverse = Link::fixed(9), .forward = Link::fixed(2), .reverse_queue = queue};
    CHECK_THROWS_AS(solve(slow_requests), LimitError);
    CHECK_THROWS_AS(solve(slow_requests, {.max_in_flight = 2}), LimitError);
    CHECK(solve(slow_requests, {.max_in_flight = 1}).average_aoi == near(7));
    CHECK_THROWS_AS(solve({.reverse = Link::fixed(2), .forward = Link::fixed(9), .forward_queue = queue}), LimitError);
  }
}

TEST_CASE("bounds that meet under a tight budget count as converged" * doctest::test_suite("long")) {
  System system = System::geometric(1, 0.49);
  system.reverse_loss = Loss::independent(0.04);
  system.objective.max_rate = 0.02;
  const Solution best = solve(system);
  CHECK(best.converged);
  CHECK(best.upper_bound - best.lower_bound < 1e-6);
}

TEST_CASE("a steep penalty under a wide cap converges") {
  const System system{.reverse = Link::fixed(5),
                      .forward = Link::geometric(0.62),
                      .cap = 40,
                      .objective = {.penalty = Penalty::power(5)},
                      .forward_queue = Queue::fifo(1)};
  CHECK(solve(system).converged);
}

TEST_CASE("an optimum that is out of reach still has a table and true bounds" * doctest::test_suite("long")) {
  System system = System::geometric(0.02, 0.01);
  system.forward_loss = Loss::independent(0.1);
  const Solution rough = solve(system, {.gap = 0.2});
  CHECK(rough.converged);
  CHECK(rough.upper_bound < 1.2 * rough.lower_bound);

  const Solution reached = solve(system);
  CHECK_FALSE(reached.close_enough);
  CHECK_CONTAINS(reached.warnings.at(0), "work limit with a gap of");
  CHECK(reached.lower_bound < rough.upper_bound);
  CHECK(reached.objective == near(evaluate(system, reached.policy).objective));
}

TEST_CASE("the best table keeps a long fifo short enough to be evaluated") {
  const System system =
      with_flags(default_system(),
                 "--gamma 0.15 --mu 0.5 --forward-queue fifo:5 --reverse-loss 0.1 --forward-loss 0.1:5 --max-rate 0.1");
  const Solution best = solve(system, {.gap = 0.1});
  CHECK(best.converged);
  CHECK(best.objective == near(evaluate(system, best.policy).objective));
}

TEST_CASE("at the work limit the table is no worse than two-packet's" * doctest::test_suite("long")) {
  const System system =
      with_flags(default_system(),
                 "--reverse uniform:1:5 --mu 0.1 --reverse-queue fifo:1 --forward-queue fifo:2 --forward-loss 0.05");
  const Solution best = solve(system);
  CHECK(best.policy.name() == "optimal");
  CHECK(best.close_enough);
  CHECK(best.objective <= solve(system, {.max_in_flight = 2}).objective);
  CHECK(best.objective == near(evaluate(system, best.policy).objective));
}

TEST_CASE("simpler systems bracket an optimum that has no table within the limits" * doctest::test_suite("long")) {
  System system = with_flags(default_system(), "--gamma 0.5 --mu 0.5 --forward-queue fifo:5 --max-rate 0.02");
  const double lossless = solve(system).objective;
  system.forward_loss = Loss::independent(0.01);
  const Solution within_gap = solve(system, {.gap = 0.05});
  CHECK(within_gap.converged);
  CHECK(within_gap.warnings.empty());
  const Solution best = solve(system);
  CHECK_CONTAINS(best.warnings.at(0), "work limit with a gap of");
  CHECK(best.lower_bound == near(lossless, 1e-6));
  CHECK(best.objective == near(evaluate(system, best.policy).objective));
  // One update in a hundred is lost, which makes the age about 2% higher if nothing is done about it.
  CHECK(best.objective < 1.02 * lossless);
}

TEST_CASE("the optimum with forward loss fits the oracle's lower bounds" * doctest::test_suite("long")) {
  for (const CsvRow& row : reference_rows("excess_bounds")) {
    INFO(row.at("flags"));
    const System system = with_flags(default_system(), row.at("flags"));
    System capped = system;
    capped.cap = static_cast<int>(number_in(row, "cap"));
    Excess excess(system, {});
    const Optimum charged = ValueIteration(capped, {}, excess.beyond(*capped.cap)).optimise(0, 1e-10);
    CHECK(charged.lower_bound == near(number_in(row, "lower_bound"), 1e-8));
    const Solution best = solve(system);
    CHECK(best.converged);
    CHECK(best.lower_bound > charged.lower_bound - 1e-6);
  }
}

TEST_CASE("the charges never lift a bound past a plain solve at a high cap" * doctest::test_suite("long")) {
  RandomSystems random(31);
  for (int round = 0; round < 150; ++round) {
    System system{random.any_link(3), random.any_link(3), 24, random.same_slot(), random.objective()};
    random.vary_links(system, /*with_servers=*/true);
    if (system.forward_queue.places() > 2) continue;
    const StencilShape shape{one_age_is_enough(system) ? Table::Form::reduced : Table::Form::full};
    INFO(describe(system));
    const double cost = system.objective.request_cost;
    const Optimum plain = ValueIteration(system, {.sends_behind = true}).optimise(cost, 1e-9, 1e-9);
    Excess excess(system, shape);
    for (const int cap : {2, 5, 11}) {
      System capped = system;
      capped.cap = cap;
      const Optimum charged = ValueIteration(capped, shape, excess.beyond(cap)).optimise(cost, 1e-9, 1e-9);
      CHECK(charged.lower_bound <= plain.upper_bound * (1 + 1e-10) + 1e-12);
    }
    const Solution best = solve(system);
    CHECK(best.lower_bound <= plain.upper_bound * (1 + 1e-10) + 1e-12);
    CHECK(best.upper_bound >= plain.lower_bound * (1 - 1e-10) - 1e-12);
  }
}

TEST_CASE("a line longer than a state can hold still has bounds") {
  System system = System::geometric(0.6, 0.7);
  system.forward_loss = Loss::independent(0.1);
  system.forward_queue = Queue::fifo(7);
  const Solution best = solve(system, {.gap = 1e-3});
  system.forward_queue = Queue::fifo(2);
  CHECK(best.objective == near(solve(system, {.gap = 1e-4}).objective, 1e-3));
}

TEST_CASE("a forward link with no server has no optimum") {
  System system = System::geometric(0.02, 0.01);
  system.forward_queue = Queue::pipe();
  CHECK_CONTAINS(error_of([&] { solve(system); }), "side by side");
  CHECK_CONTAINS(error_of([&] { evaluate(system, retry_policy(0, 9)); }), "side by side");
}
