#include "solver/law/dynamics.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace aoi {

Dynamics::Dynamics(const System& system, const Memory& watched)
    : reverse_(system.reverse, watched.request_elapsed),
      forward_(system.forward, watched.update_elapsed),
      cap_(system.cap.value_or(std::numeric_limits<int>::max())),
      same_slot_(system.same_slot) {}

Dynamics::Outcomes Dynamics::outcomes(const State& state, bool send) const {
  const int requests = state.requests + (send && reverse_.admit(state.requests) == Admission::joins);
  const LinkLaw::Turns forward_turns = forward_.turns(state.updates, state.update_elapsed);
  Outcomes all;
  for (const LinkLaw::Turn& request : reverse_.turns(requests, state.request_elapsed)) {
    for (const LinkLaw::Turn& update : forward_turns) {
      Outcome& outcome = all.emplace_back(advance(state, update, request.finishes));
      outcome.chance *= request.chance;
      outcome.next.requests = requests - request.finishes;
      outcome.next.request_elapsed = request.elapsed;
    }
  }
  return all;
}

Outcome Dynamics::advance(const State& state, const LinkLaw::Turn& turn, bool arrives) const {
  const auto older = [this](int age) { return std::min(age + 1, cap_); };
  const bool lands = turn.finishes;
  // Under the paper's rule, a sample finds the buffer as it was before the landing.
  const int found = same_slot_ == SameSlot::replace ? state.updates : state.updates - lands;
  const int kept = state.updates - (arrives && forward_.admit(found) == Admission::replaces_waiting);

  // The ages on the link from the server backwards, with room for a new sample of age 0 at the end.
  std::array<int, 3> ages{};
  if (kept >= 1) ages[0] = older(state.service_age);
  if (kept == 2) ages[1] = older(state.waiting_age);

  return {.next = {.aoi = lands ? ages[0] : older(state.aoi),
                   .updates = kept + arrives - lands,
                   .waiting_age = ages[1 + lands],
                   .service_age = ages[lands],
                   .update_elapsed = turn.elapsed},
          .chance = turn.chance,
          .samples = arrives,
          .lands = lands};
}

}  // namespace aoi
