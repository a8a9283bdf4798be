#include "solver/law/dynamics.hpp"

#include <algorithm>
#include <limits>

namespace aoi {
namespace {

double chance_of(bool finishing, bool busy, const Service& service, int elapsed) {
  if (!busy) return finishing ? 0 : 1;
  return finishing ? service.finishes(elapsed) : service.goes_on(elapsed);
}

}  // namespace

Service::Service(const Link& link, int watched) {
  if (link.is_geometric()) {
    finishes_.assign(watched + 1, link.rate());
    goes_on_.assign(watched + 1, 1 - link.rate());
    mean_remaining_.assign(watched + 1, link.mean());
    return;
  }
  const std::vector<double>& pmf = link.pmf();
  finishes_.resize(pmf.size());
  goes_on_.resize(pmf.size());
  mean_remaining_.resize(pmf.size());
  double longer = 0;  // summed from the far end, so that a thin tail keeps its digits
  double remaining = 0;
  for (std::size_t elapsed = pmf.size(); elapsed-- > 0;) {
    const double reached = longer + pmf[elapsed];
    finishes_[elapsed] = pmf[elapsed] / reached;
    goes_on_[elapsed] = longer / reached;
    remaining = mean_remaining_[elapsed] = 1 + goes_on_[elapsed] * remaining;
    longer = reached;
  }
}

Dynamics::Dynamics(const System& system, const Memory& watched)
    : reverse_(system.reverse, watched.request_elapsed),
      forward_(system.forward, watched.update_elapsed),
      cap_(system.cap.value_or(std::numeric_limits<int>::max())),
      same_slot_(system.same_slot) {}

Outcomes Dynamics::outcomes(const State& state, bool send) const {
  State sent = state;
  sent.requests = std::min(state.requests + send, 2);
  Outcomes all;
  for (const bool arrives : {false, true}) {
    for (const bool lands : {false, true}) {
      const double chance =
          chance_of(arrives, sent.requests > 0, reverse_, state.request_elapsed) * landing_chance(state, lands);
      if (chance == 0) continue;
      Outcome outcome = advance(sent, arrives, lands);
      outcome.chance = chance;
      all.add(outcome);
    }
  }
  return all;
}

double Dynamics::landing_chance(const State& state, bool lands) const {
  return chance_of(lands, state.updates > 0, forward_, state.update_elapsed);
}

Outcome Dynamics::advance(const State& state, bool arrives, bool lands) const {
  const auto older = [this](int age) { return std::min(age + 1, cap_); };
  const bool drops_waiting = arrives && state.updates == 2 && !(lands && same_slot_ == SameSlot::promote);

  // The ages on the forward link from the server backwards, with room for a new sample of age 0 at the end.
  std::array<int, 3> ages{};
  const int kept = state.updates - drops_waiting;
  if (kept >= 1) ages[0] = older(state.service_age);
  if (kept == 2) ages[1] = older(state.waiting_age);

  const State next{
      .aoi = lands ? ages[0] : older(state.aoi),
      .requests = state.requests - arrives,
      .updates = kept + arrives - lands,
      .waiting_age = ages[1 + lands],
      .service_age = ages[lands],
      .request_elapsed = state.requests > 0 && !arrives ? reverse_.after(state.request_elapsed) : 0,
      .update_elapsed = state.updates > 0 && !lands ? forward_.after(state.update_elapsed) : 0,
  };

  Charge charge = Charge::none;
  if (next.updates == 0) charge = Charge::bare;
  if (arrives && !drops_waiting) charge = next.updates == 1 ? Charge::shown : Charge::queued;
  return {.next = next, .arrives = arrives, .lands = lands, .charge = charge};
}

}  // namespace aoi
