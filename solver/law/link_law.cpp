#include "solver/law/link_law.hpp"

#include "base/error.hpp"

namespace aoi {

Admission LinkLaw::admit(int packets) const {
  if (packets <= queue_.places()) return Admission::joins;
  switch (queue_.kind()) {
    case Queue::Kind::latest: return Admission::replaces_waiting;
    case Queue::Kind::preempt: return Admission::replaces_serving;
    case Queue::Kind::none:
    case Queue::Kind::fifo: return Admission::dropped;
    case Queue::Kind::parallel:
    case Queue::Kind::pipe: break;
  }
  throw LimitError("packets side by side on a " + queue_.text() +
                   " link make too many states for exact values, but can be simulated");
}

LinkLaw::Turns LinkLaw::turns(int packets, int elapsed, bool was_bad) const {
  Turns all;
  const auto add = [&](const Turn& turn) {
    if (turn.chance > 0) all.push_back(turn);
  };
  const auto serve = [&](double chance, bool bad, double loss) {
    if (packets == 0) return add({.chance = chance, .bad = bad});
    add({.chance = chance * service_.goes_on(elapsed), .elapsed = service_.after(elapsed), .bad = bad});
    add({.chance = chance * service_.finishes(elapsed) * (1 - loss), .finishes = true, .arrives = true, .bad = bad});
    add({.chance = chance * service_.finishes(elapsed) * loss, .finishes = true, .bad = bad});
  };
  if (loss_.comes_in_bursts()) {
    const double changes = was_bad ? loss_.to_good() : loss_.to_bad();
    serve(1 - changes, was_bad, was_bad ? 1 : 0);
    serve(changes, !was_bad, was_bad ? 0 : 1);
  } else {
    serve(1, false, loss_.share());
  }
  return all;
}

}  // namespace aoi
