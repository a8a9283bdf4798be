#pragma once

#include <boost/container/static_vector.hpp>

#include "solver/law/service.hpp"

namespace aoi {

// What becomes of a packet that is offered to a link.
enum class Admission {
  joins,             // it is served, or waits behind the others
  replaces_waiting,  // it takes the place of the last in line
};

// The law of one link, from its parts: a queue admits packets, and a delay lets them finish. Both directions are
// this same machine.
class LinkLaw {
 public:
  // One way in which a slot can go for the packet in service.
  struct Turn {
    double chance = 1;
    bool finishes = false;
    int elapsed = 0;  // of the server, afterwards
  };
  using Turns = boost::container::static_vector<Turn, 2>;

  explicit LinkLaw(const Link& delay, int watched = 0) : service_(delay, watched) {}

  const Service& service() const { return service_; }

  Admission admit(int packets) const { return packets < 2 ? Admission::joins : Admission::replaces_waiting; }

  // Those with a chance above 0.
  Turns turns(int packets, int elapsed) const {
    if (packets == 0) return {Turn{}};
    Turns all;
    if (service_.goes_on(elapsed) > 0) all.push_back({service_.goes_on(elapsed), false, service_.after(elapsed)});
    if (service_.finishes(elapsed) > 0) all.push_back({service_.finishes(elapsed), true});
    return all;
  }

 private:
  Service service_;
};

}  // namespace aoi
