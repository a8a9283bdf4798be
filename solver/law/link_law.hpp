#pragma once

#include <boost/container/static_vector.hpp>

#include "model/loss.hpp"
#include "model/queue.hpp"
#include "solver/law/service.hpp"

namespace aoi {

// What becomes of a packet that is offered to a link.
enum class Admission {
  joins,             // it is served, or waits behind the others
  replaces_waiting,  // it takes the place of the last in line
  replaces_serving,  // it takes the server, and starts afresh
  dropped,
};

// The law of one link, from its parts: a queue admits packets, a delay lets them finish, and a loss decides whether
// they arrive. Both directions are this same machine.
class LinkLaw {
 public:
  // One way in which a slot can go.
  struct Turn {
    double chance = 1;
    bool finishes = false;  // the packet in service leaves the link
    bool arrives = false;   // and is not lost
    int elapsed = 0;        // of the server, afterwards
    bool bad = false;
  };
  using Turns = boost::container::static_vector<Turn, 4>;

  LinkLaw(const Link& delay, Queue queue, Loss loss, int watched = 0)
      : service_(delay, watched), queue_(queue), loss_(loss) {}

  const Service& service() const { return service_; }
  const Queue& queue() const { return queue_; }

  // A link with no server is one with a server for as long as it carries one packet at a time. Beyond that each packet
  // would need a clock of its own, and this throws LimitError.
  Admission admit(int packets) const;

  // Those with a chance above 0. `was_bad` is the link's condition in the slot before.
  Turns turns(int packets, int elapsed, bool was_bad) const;

 private:
  Service service_;
  Queue queue_;
  Loss loss_;
};

}  // namespace aoi
