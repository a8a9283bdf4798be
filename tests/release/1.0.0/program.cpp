// A user's program, written against release 1.0.0. It uses every public declaration, and is never edited.
#include <aoi/aoi.hpp>
#include <aoi/experiments/compare.hpp>
#include <aoi/model/error.hpp>
#include <aoi/model/link.hpp>
#include <aoi/model/objective.hpp>
#include <aoi/model/results.hpp>
#include <aoi/model/state.hpp>
#include <aoi/model/system.hpp>
#include <aoi/model/version.hpp>
#include <aoi/policies/policy.hpp>
#include <aoi/sim/simulate.hpp>
#include <aoi/solver/evaluate.hpp>
#include <aoi/solver/make_policy.hpp>
#include <aoi/solver/solve.hpp>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <iostream>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#define EXPECT(...) expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)
#define THROWS(...) EXPECT(throws([&] { static_cast<void>(__VA_ARGS__); }))

namespace {

using Int = std::int64_t;
using Texts = std::vector<std::string>;
using Numbers = std::vector<double>;
using Delays = std::vector<aoi::RecordedDelay>;
using std::optional;

int failures = 0;

void expect(bool holds, const char* what, int line) {
  if (holds) return;
  ++failures;
  std::cerr << "line " << line << ": " << what << '\n';
}

bool throws(const std::function<void()>& action) {
  try {
    action();
  } catch (const aoi::InputError&) {
    return true;
  }
  return false;
}

bool near(double a, double b, double tolerance = 1e-9) { return std::abs(a - b) <= tolerance * std::abs(b); }

// These compile only if every value has exactly the type T. No structured bindings: structs may gain fields.
template <class T, class... Values>
void typed(const Values&... /*values*/) {
  static_assert((std::is_same_v<T, Values> && ...));
}

template <class T, class Value>
bool is(const Value& value, const std::type_identity_t<T>& expected) {
  typed<T>(value);
  return value == expected;
}

aoi::System paper() { return aoi::System::geometric(0.4, 0.2); }
constexpr double zero_wait_aoi = 59.0 / 6;  // on that system, in closed form
constexpr double zero_wait_rate = 2.0 / 15;

void errors() {
  static_assert(std::is_convertible_v<aoi::InputError*, std::runtime_error*>);
  static_assert(std::is_convertible_v<aoi::LimitError*, aoi::InputError*>);
  EXPECT(std::string(aoi::InputError("a").what()) == "a");
  EXPECT(std::string(aoi::LimitError(std::string("b")).what()) == "b");
  typed<std::string_view>(aoi::version());
  EXPECT(!aoi::version().empty());
}

void links() {
  const aoi::Link geometric = aoi::Link::geometric(0.25);
  EXPECT(is<bool>(geometric.is_geometric(), true) && geometric.pmf().empty());
  typed<double>(geometric.rate(), geometric.mean(), geometric.variance());
  EXPECT(near(geometric.rate(), 0.25) && near(geometric.mean(), 4) && near(geometric.variance(), 12));
  EXPECT(is<std::string>(geometric.text(), "geometric:0.25"));
  EXPECT(is<Numbers>(aoi::Link::fixed(2).pmf(), {0, 1}));
  EXPECT(aoi::Link::uniform(1, 2) == aoi::Link::from_pmf({0.5, 0.5}));
  EXPECT(aoi::Link::lognormal(3, 0.5) == aoi::Link::parse(std::string_view("lognormal:3:0.5")));
  EXPECT(aoi::Link::fixed(2) != geometric);
  THROWS(aoi::Link::geometric(2));
}

void objectives() {
  const aoi::Penalty linear;
  const aoi::Penalty square = aoi::Penalty::power(2);
  const aoi::Penalty late = aoi::Penalty::deadline(5);
  EXPECT(is<aoi::Penalty::Kind>(linear.kind(), aoi::Penalty::Kind::linear));
  EXPECT(square.kind() == aoi::Penalty::Kind::power && late.kind() == aoi::Penalty::Kind::deadline);
  EXPECT(is<double>(linear(Int{7}), 7) && near(square(3), 9) && late(5) == 0 && late(6) == 1);
  EXPECT(is<double>(square.parameter(), 2) && is<optional<int>>(late.deadline_slots(), 5) && !square.deadline_slots());
  EXPECT(is<std::string>(late.text(), "deadline:5") && aoi::Penalty::parse("power:2") == square && late != square);
  THROWS(aoi::Penalty::parse("nonsense"));

  const aoi::Objective named{.penalty = square, .request_cost = 3, .max_rate = 0.1};
  EXPECT(named == aoi::Objective{square, 3, 0.1} && named != aoi::Objective{});
  EXPECT(is<aoi::Penalty>(named.penalty, square) && is<double>(named.request_cost, 3));
  EXPECT(is<optional<double>>(named.max_rate, 0.1) && is<bool>(named.allows(0.1), true) && !named.allows(0.2));
  EXPECT(is<bool>(named.is_average_aoi(), false) && aoi::Objective{}.is_average_aoi());
}

void systems() {
  const aoi::Link one = aoi::Link::fixed(1);
  const aoi::Link two = aoi::Link::fixed(2);
  const aoi::Objective costly{.request_cost = 1};
  aoi::System named{.reverse = one, .forward = two, .cap = 9, .same_slot = aoi::SameSlot::promote, .objective = costly};
  EXPECT(named == aoi::System{one, two, 9, aoi::SameSlot::promote, costly} && named != paper());
  EXPECT(is<aoi::Link>(named.reverse, one) && is<aoi::Link>(named.forward, two) && is<optional<int>>(named.cap, 9));
  EXPECT(is<aoi::SameSlot>(paper().same_slot, aoi::SameSlot::replace) && is<aoi::Objective>(named.objective, costly));
  EXPECT(is<bool>(paper().is_geometric(), true) && !named.is_geometric() && !paper().cap);
  EXPECT(is<aoi::SameSlot>(aoi::parse_same_slot("promote"), aoi::SameSlot::promote));
  EXPECT(is<std::string>(aoi::to_string(aoi::SameSlot::replace), "replace"));
  typed<std::string>(aoi::describe(named));
  aoi::validate(named);
  named.cap = -1;
  THROWS(aoi::validate(named));

  const aoi::State s{.aoi = 9,
                     .requests = 1,
                     .updates = 2,
                     .waiting_age = 3,
                     .service_age = 6,
                     .request_elapsed = 4,
                     .update_elapsed = 5};
  typed<int>(s.aoi, s.requests, s.updates, s.waiting_age, s.service_age, s.request_elapsed, s.update_elapsed);
  EXPECT(s == aoi::State{9, 1, 2, 3, 6, 4, 5} && s != aoi::State{} && aoi::State{} == aoi::State{1, 0, 0, 0, 0, 0, 0});
  EXPECT(is<int>(s.newest_age(), 3));
}

void results() {
  const aoi::AoiDistribution bins{.shares = {0, 0.5, 0.5}, .bin_width = 1};
  for (const auto& d : {bins, aoi::AoiDistribution{{0, 0.5, 0.5}, 1}}) {
    EXPECT(is<Numbers>(d.shares, {0, 0.5, 0.5}) && is<Int>(d.bin_width, 1) && is<optional<Int>>(d.quantile(0.9), 2));
    EXPECT(is<Numbers>(d.tail(), {1, 0.5, 0}) && near(d.weighted_age(), 5.0 / 3));
    typed<double>(d.weighted_age());
  }
  const aoi::PacketCounts counts{.sent = 6, .replaced = 1, .delivered = 2, .in_flight = 3};
  for (const auto& c : {counts, aoi::PacketCounts{6, 1, 2, 3}}) {
    EXPECT(is<Int>(c.sent, 6) && is<Int>(c.replaced, 1) && is<Int>(c.delivered, 2) && is<Int>(c.in_flight, 3));
  }
  const aoi::Grain grain{.aoi = 1, .objective = 2, .request_rate = 3};
  for (const auto& g : {grain, aoi::Grain{1, 2, 3}}) {
    EXPECT(is<double>(g.aoi, 1) && is<double>(g.objective, 2) && is<double>(g.request_rate, 3));
  }
  const aoi::Metrics metrics{.average_aoi = 1,
                             .objective = 2,
                             .peak_aoi = 3,
                             .request_rate = 4,
                             .violation_probability = 0.5,
                             .distribution = bins,
                             .stops_sending = true,
                             .settling_time = 6,
                             .warnings = {"w"}};
  for (const auto& m : {metrics, aoi::Metrics{1, 2, 3, 4, 0.5, bins, true, 6, {"w"}}}) {
    EXPECT(is<double>(m.average_aoi, 1) && is<double>(m.objective, 2) && is<double>(m.peak_aoi, 3));
    EXPECT(is<double>(m.request_rate, 4) && is<optional<double>>(m.violation_probability, 0.5));
    EXPECT(is<bool>(m.stops_sending, true) && is<double>(m.settling_time, 6) && is<Texts>(m.warnings, {"w"}));
    typed<aoi::AoiDistribution>(m.distribution);
  }
  // A base class has no designator, so an Estimate is initialised by position only.
  const aoi::Estimate e{metrics, 1, 2, 3, 4, 5, grain, 6, 7, 8, 9, aoi::Engine::vector, counts, std::nullopt, false};
  static_assert(std::is_convertible_v<aoi::Estimate*, aoi::Metrics*>);
  EXPECT(e.peak_aoi == 3 && is<double>(e.std_error, 1) && is<double>(e.ci_low, 2) && is<double>(e.ci_high, 3));
  EXPECT(is<double>(e.objective_std_error, 4) && is<double>(e.request_rate_std_error, 5) && e.grain.objective == 2);
  EXPECT(is<Int>(e.slots, 6) && is<Int>(e.distribution_slots, 7) && is<Int>(e.warm_up, 8) &&
         is<int>(e.replications, 9));
  EXPECT(is<aoi::Engine>(e.engine, aoi::Engine::vector) && e.requests && !e.updates && is<bool>(e.settled, false));
  typed<aoi::Grain>(e.grain);
  typed<optional<aoi::PacketCounts>>(e.requests, e.updates);
  EXPECT(is<std::string>(aoi::to_string(aoi::Engine::packet), "packet") && aoi::to_string(e.engine) == "vector");
  EXPECT(!aoi::to_string(aoi::Engine::automatic).empty());
}

void views() {
  const aoi::Timer timer{.start = 2, .period = 3, .restarts_on_delivery = true};
  for (const auto& t : {timer, aoi::Timer{2, 3, true}}) {
    EXPECT(is<int>(t.start, 2) && is<int>(t.period, 3) && is<bool>(t.restarts_on_delivery, true));
    EXPECT(is<bool>(t.runs(), true) && !aoi::Timer{}.runs());
  }
  const aoi::Memory memory{.newest_age = 1,
                           .older_ages = 2,
                           .request_elapsed = 3,
                           .update_elapsed = 4,
                           .counts_unanswered = true,
                           .timer = timer};
  for (const auto& m : {memory, aoi::Memory{1, 2, 3, 4, true, timer}}) {
    EXPECT(is<int>(m.newest_age, 1) && is<int>(m.older_ages, 2) && is<int>(m.request_elapsed, 3));
    EXPECT(is<int>(m.update_elapsed, 4) && is<bool>(m.counts_unanswered, true) && m.timer.period == 3);
    typed<aoi::Timer>(m.timer);
  }
  EXPECT(is<int>(aoi::BlindView{.timer = 2}.timer, 2) && aoi::BlindView{2}.timer == 2);
  for (const auto& v : {aoi::SinkView{.aoi = 1, .unanswered = 2, .timer = 3}, aoi::SinkView{1, 2, 3}}) {
    EXPECT(is<int>(v.aoi, 1) && is<int>(v.unanswered, 2) && is<int>(v.timer, 3));
  }
  for (const auto& v : {aoi::FullView{.state = {.aoi = 5}, .timer = 3}, aoi::FullView{{5}, 3}}) {
    EXPECT(is<aoi::State>(v.state, {5}) && is<int>(v.timer, 3));
  }
  static_assert(aoi::SinkView::most_unanswered == 4);
  static_assert(aoi::Advice::forever == std::numeric_limits<Int>::max() / 4);
  static_assert(std::is_convertible_v<bool, aoi::Advice> && std::is_convertible_v<double, aoi::Advice>);
  EXPECT(is<double>(aoi::Advice(0.5).send, 0.5) && is<Int>(aoi::Advice(0.5).holds_for, 1));
  EXPECT(aoi::Advice(0, 7).holds_for == 7 && aoi::Advice::from_age(5, 2).holds_for == 3);
  EXPECT(aoi::Advice::from_age(5, 5).send == 1 && aoi::Advice::from_age(5, 5).holds_for == aoi::Advice::forever);
}

void policies() {
  static_assert(std::is_same_v<aoi::Thresholds, std::array<optional<int>, 3>>);
  static_assert(std::is_class_v<aoi::Table>);
  static_assert(std::is_same_v<aoi::Policy::Rule<aoi::SinkView>, std::function<aoi::Advice(const aoi::SinkView&)>>);
  static_assert(std::is_same_v<aoi::Policy::Words, std::function<std::string(optional<double>)>>);
  const aoi::Policy blind =
      aoi::Policy::blind("third", {.timer = {.period = 3}}, [](const aoi::BlindView& v) { return v.timer == 0; });
  const aoi::Policy sink = aoi::Policy::at_sink("answered", {.counts_unanswered = true},
                                                [](const aoi::SinkView& v) { return v.unanswered == 0; });
  const aoi::Policy full =
      aoi::Policy::all_seeing("empty", {.newest_age = 5, .older_ages = 4},
                              [](const aoi::FullView& v) { return v.state.requests + v.state.updates == 0; });
  EXPECT(is<aoi::Sees>(blind.sees(), aoi::Sees::nothing) && sink.sees() == aoi::Sees::sink);
  EXPECT(full.sees() == aoi::Sees::everything && is<std::string>(aoi::to_string(aoi::Sees::sink), "sink"));
  EXPECT(blind.advise(aoi::BlindView{0}).send == 1 && blind.advise(aoi::BlindView{1}).send == 0);
  EXPECT(sink.advise(aoi::SinkView{3, 1}).send == 0 && full.advise(aoi::FullView{}).send == 1);
  typed<aoi::Advice>(blind.advise(aoi::BlindView{}), sink.advise(aoi::SinkView{}), full.advise(aoi::FullView{}));
  EXPECT(is<aoi::State>(full.blur({9, 0, 2, 3, 6}), {4, 0, 2, 3, 4}));
  typed<aoi::Memory>(full.memory());
  EXPECT(full.memory().older_ages == 4 && is<optional<aoi::Thresholds>>(full.thresholds(), std::nullopt));
  EXPECT(is<std::string>(blind.with_name("other").name(), "other") && is<std::string>(blind.describe(), "third"));
  const aoi::Policy worded = blind.with_words([](optional<double> slot_ms) { return slot_ms ? "ms" : "slots"; });
  EXPECT(worded.describe() == "slots" && worded.describe(5.0) == "ms");
  THROWS(aoi::Policy::blind("peeks", {.newest_age = 3}, [](const aoi::BlindView&) { return 1.0; }));
  EXPECT(near(aoi::evaluate(paper(), blind).request_rate, 1.0 / 3));
  EXPECT(near(aoi::evaluate(paper(), sink).average_aoi, zero_wait_aoi));
  EXPECT(near(aoi::evaluate(paper(), full).average_aoi, zero_wait_aoi));
}

void solving() {
  const aoi::SolveOptions rvi{.method = aoi::Method::rvi, .epsilon = 1e-8, .max_in_flight = 1};
  for (const auto& o : {rvi, aoi::SolveOptions{aoi::Method::rvi, 1e-8, 1}}) {
    EXPECT(is<aoi::Method>(o.method, aoi::Method::rvi) && is<double>(o.epsilon, 1e-8));
    EXPECT(is<optional<int>>(o.max_in_flight, 1));
  }
  EXPECT(aoi::SolveOptions{}.method == aoi::Method::fast && aoi::SolveOptions{}.epsilon == 5e-4);
  const aoi::Solution best = aoi::solve(paper());
  EXPECT(best.converged && !best.never_sends && best.policy.thresholds() == aoi::Thresholds{2, 4, 0});
  EXPECT(near(best.average_aoi, aoi::evaluate(paper(), best.policy).average_aoi) && best.average_aoi < zero_wait_aoi);
  EXPECT(near(best.lower_bound, best.objective, 1e-6) && near(best.upper_bound, best.objective, 1e-6));
  aoi::System capped = paper();
  capped.cap = 12;
  EXPECT(near(aoi::solve(capped, rvi).objective, aoi::solve(capped, {.max_in_flight = 1}).objective, 1e-6));

  const aoi::Solution named{.policy = best.policy,
                            .average_aoi = 1,
                            .objective = 2,
                            .request_rate = 3,
                            .lower_bound = 4,
                            .upper_bound = 5,
                            .states = 6,
                            .iterations = 7,
                            .converged = true,
                            .never_sends = false,
                            .warnings = {"w"}};
  for (const auto& s : {named, aoi::Solution{best.policy, 1, 2, 3, 4, 5, 6, 7, true, false, {"w"}}}) {
    typed<aoi::Policy>(s.policy);
    EXPECT(is<double>(s.average_aoi, 1) && is<double>(s.objective, 2) && is<double>(s.request_rate, 3));
    EXPECT(is<double>(s.lower_bound, 4) && is<double>(s.upper_bound, 5) && is<Int>(s.states, 6));
    EXPECT(is<int>(s.iterations, 7) && is<bool>(s.converged, true) && is<bool>(s.never_sends, false));
    EXPECT(is<Texts>(s.warnings, {"w"}));
  }
  for (const auto& m : {aoi::MadePolicy{.policy = best.policy, .converged = false, .warnings = {"w"}},
                        aoi::MadePolicy{best.policy, false, {"w"}}}) {
    typed<aoi::Policy>(m.policy);
    EXPECT(is<bool>(m.converged, false) && is<Texts>(m.warnings, {"w"}));
  }
  const aoi::MadePolicy made = aoi::make_policy(paper(), "optimal", aoi::SolveOptions{});
  EXPECT(made.converged && made.policy.thresholds() == best.policy.thresholds());
  THROWS(aoi::make_policy(paper(), "periodic:0"));
}

void evaluating() {
  const aoi::Policy policy = aoi::make_policy(paper(), "zero-wait-1").policy;
  const aoi::Metrics exact = aoi::evaluate(paper(), policy);
  EXPECT(near(exact.average_aoi, zero_wait_aoi) && near(exact.request_rate, zero_wait_rate));
  EXPECT(!exact.distribution.shares.empty() && !exact.violation_probability && !exact.stops_sending);
  for (const auto& o : {aoi::EvaluateOptions{.deadline = 9, .distribution = true, .settling_time = false},
                        aoi::EvaluateOptions{9, true, false}}) {
    EXPECT(is<optional<int>>(o.deadline, 9) && is<bool>(o.distribution, true) && is<bool>(o.settling_time, false));
    EXPECT(near(aoi::evaluate(paper(), policy, o).violation_probability.value(), exact.distribution.tail().at(9)));
  }
}

void simulating() {
  const auto delays = std::make_shared<const Delays>(Delays{{.reverse = 2, .forward = 3}, {2, 3}});
  for (const auto& d : *delays) EXPECT(is<int>(d.reverse, 2) && is<int>(d.forward, 3));
  int reports = 0;
  const auto progress = [&](double) { ++reports; };
  const aoi::SimulateOptions named{.slots = 100'000,
                                   .seed = 7,
                                   .precision = 0.01,
                                   .threads = 2,
                                   .engine = aoi::Engine::packet,
                                   .deadline = 9,
                                   .settling_time = 10,
                                   .longest_cycle = 20,
                                   .replay = delays,
                                   .progress = progress};
  for (const auto& o :
       {named, aoi::SimulateOptions{100'000, 7, 0.01, 2, aoi::Engine::packet, 9, 10, 20, delays, progress}}) {
    EXPECT(is<optional<Int>>(o.slots, 100'000) && is<std::uint64_t>(o.seed, 7) &&
           is<optional<double>>(o.precision, 0.01));
    EXPECT(is<int>(o.threads, 2) && is<aoi::Engine>(o.engine, aoi::Engine::packet) && is<optional<int>>(o.deadline, 9));
    EXPECT(is<double>(o.settling_time, 10) && is<double>(o.longest_cycle, 20));
    EXPECT(is<std::shared_ptr<const Delays>>(o.replay, delays) && o.progress);
    typed<std::function<void(double)>>(o.progress);
    aoi::validate(o);
  }
  THROWS(aoi::validate(aoi::SimulateOptions{.threads = -1}));

  const aoi::Policy policy = aoi::make_policy(paper(), "zero-wait-1").policy;
  EXPECT(near(aoi::simulate(paper(), policy, named).request_rate, 0.2, 0.02) && reports > 0);
  const aoi::Metrics exact = aoi::evaluate(paper(), policy);
  for (const aoi::Engine engine : {aoi::Engine::packet, aoi::Engine::vector}) {
    const aoi::SimulateOptions options = aoi::scaled_to(exact, {.slots = 400'000, .engine = engine});
    const aoi::Estimate seen = aoi::simulate(paper(), policy, options);
    EXPECT(seen.engine == engine && near(seen.average_aoi, zero_wait_aoi, 0.03));
    EXPECT(is<bool>(aoi::agrees(exact, seen), true));
  }
  // The default run is long, so the call without options is only compiled.
  static_assert(std::is_same_v<decltype(aoi::simulate(paper(), policy)), aoi::Estimate>);
}

void comparing() {
  const aoi::Policy own = aoi::make_policy(paper(), "zero-wait-1").policy.with_name("own");
  const aoi::CompareOptions named{.policies = {"optimal"},
                                  .own_policies = {own},
                                  .solve = {},
                                  .simulate = {.slots = 400'000},
                                  .distributions = false};
  for (const auto& o : {named, aoi::CompareOptions{{"optimal"}, {own}, {}, {400'000}, false}}) {
    EXPECT(is<Texts>(o.policies, {"optimal"}) && o.own_policies.size() == 1 && is<bool>(o.distributions, false));
    typed<std::vector<aoi::Policy>>(o.own_policies);
    typed<aoi::SolveOptions>(o.solve);
    typed<aoi::SimulateOptions>(o.simulate);
  }
  const aoi::Comparison found = aoi::compare(paper(), named);
  static_assert(std::is_same_v<decltype(aoi::compare(paper())), aoi::Comparison>);
  EXPECT(is<bool>(found.all_agree(), true) && found.policies.size() == 2 && found.best_deployable == 1U);
  EXPECT(near(found.optimum, aoi::solve(paper()).objective));
  EXPECT(near(found.policies.at(1).above_optimum.value(), zero_wait_aoi / found.optimum - 1));

  const aoi::ComparedPolicy row{.asked_as = "a",
                                .policy = own,
                                .exact = {1},
                                .simulated = aoi::Estimate{},
                                .agrees = false,
                                .replayed = std::nullopt,
                                .keeps_budget = true,
                                .above_optimum = 0.5};
  for (const auto& r : {row, aoi::ComparedPolicy{"a", own, {1}, aoi::Estimate{}, false, std::nullopt, true, 0.5}}) {
    EXPECT(is<std::string>(r.asked_as, "a") && r.exact.average_aoi == 1 && r.simulated && !r.replayed);
    EXPECT(is<optional<bool>>(r.agrees, false) && is<bool>(r.keeps_budget, true));
    EXPECT(is<optional<double>>(r.above_optimum, 0.5));
    typed<aoi::Policy>(r.policy);
    typed<aoi::Metrics>(r.exact);
    typed<optional<aoi::Estimate>>(r.simulated, r.replayed);
  }
  const aoi::Comparison whole{
      .system = paper(), .optimum = 2, .policies = {row}, .best_deployable = 0, .converged = false, .warnings = {"w"}};
  for (const auto& c : {whole, aoi::Comparison{paper(), 2, {row}, 0, false, {"w"}}}) {
    EXPECT(is<aoi::System>(c.system, paper()) && is<double>(c.optimum, 2) &&
           is<optional<std::size_t>>(c.best_deployable, 0));
    EXPECT(is<bool>(c.converged, false) && is<Texts>(c.warnings, {"w"}) && !c.all_agree());
    typed<std::vector<aoi::ComparedPolicy>>(c.policies);
  }
}

}  // namespace

int main() try {
  for (const auto part :
       {errors, links, objectives, systems, results, views, policies, solving, evaluating, simulating, comparing}) {
    part();
  }
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
