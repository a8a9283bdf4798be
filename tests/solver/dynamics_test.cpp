#include "solver/law/dynamics.hpp"

#include <set>

#include "tests/support/paper_transitions.hpp"
#include "tests/support/random_systems.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

namespace {

// Calls visit(state, send, outcomes) for every state that the start can lead to.
template <class Visit>
int for_each_choice(const System& system, Visit visit) {
  const Dynamics dynamics(system);
  std::set<std::tuple<PaperState, int, int>> seen;
  for (std::vector<State> open{State{}}; !open.empty();) {
    const State state = open.back();
    open.pop_back();
    if (!seen.emplace(in_paper_notation(state), state.request_elapsed, state.update_elapsed).second) continue;
    for (const bool send : {false, true}) {
      const Dynamics::Outcomes outcomes = dynamics.outcomes(state, send);
      visit(state, send, outcomes);
      for (const Outcome& outcome : outcomes) open.push_back(outcome.next);
    }
  }
  return static_cast<int>(seen.size());
}

}  // namespace

TEST_CASE("the transitions are the paper's (3a) to (3i)") {
  for (const auto& rates : {std::pair{0.3, 0.8}, {1.0, 0.25}, {0.6, 1.0}, {1.0, 1.0}}) {
    System system = System::geometric(rates.first, rates.second);
    system.cap = 5;
    const int states = for_each_choice(system, [&](const State& state, bool send, const Dynamics::Outcomes& outcomes) {
      PaperLaw ours;
      for (const Outcome& outcome : outcomes) ours[in_paper_notation(outcome.next)] += outcome.chance;
      CHECK(ours == paper_law(in_paper_notation(state), send, rates.first, rates.second, 5));
    });
    if (rates.first == 0.3) CHECK(states == 125);
  }
}

TEST_CASE("promote serves the waiting update where replace drops it") {
  System system = System::geometric(0.5, 0.5);
  const State full{.aoi = 9, .requests = 1, .updates = 2, .waiting_age = 2, .service_age = 5};
  CHECK(Dynamics(system).advance(full, {.finishes = true, .arrives = true}, true).next ==
        FullState(State{.aoi = 6, .updates = 1}));
  system.same_slot = SameSlot::promote;
  CHECK(Dynamics(system).advance(full, {.finishes = true, .arrives = true}, true).next ==
        FullState(State{.aoi = 6, .updates = 2, .service_age = 3}));
}

TEST_CASE("the chances of every choice sum to 1 for any links") {
  RandomSystems random(1);
  for (int round = 0; round < 20; ++round) {
    const System system{random.any_link(4), random.any_link(4), 6, random.same_slot()};
    for_each_choice(system, [](const State&, bool, const Dynamics::Outcomes& outcomes) {
      double total = 0;
      for (const Outcome& outcome : outcomes) total += outcome.chance;
      CHECK(total == near(1, 1e-14));
    });
  }
}
