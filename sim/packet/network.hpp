#pragma once

#include <algorithm>
#include <vector>

#include "model/system.hpp"
#include "policies/policy.hpp"
#include "sim/packet/age_meter.hpp"
#include "sim/packet/draws.hpp"
#include "sim/packet/station.hpp"
#include "sim/simulate.hpp"
#include "sim/streams.hpp"

namespace aoi {

// All that is known at the sink. It has no way to the links, so a view made of it cannot cheat.
class Sink {
 public:
  Time freshest() const { return freshest_; }
  Time last_delivery() const { return last_delivery_; }
  int unanswered() const { return unanswered_; }

  void note_request() { unanswered_ = std::min(unanswered_ + 1, SinkView::most_unanswered); }

  void receive(const Packet& update, Time now) {
    freshest_ = update.born;
    last_delivery_ = now;
    --unanswered_;
  }

 private:
  Time freshest_ = -1;  // the run starts with AoI 1
  Time last_delivery_ = 0;
  int unanswered_ = 0;
};

// The controller, the sampler and the two links between them, moved from one event to the next.
class Network {
 public:
  Network(const System& system, const Policy& policy, const Address& address,
          const std::vector<RecordedDelay>* replay = nullptr, Time first_delay = 0);

  // Moves to the next send, completion or change of advice, but not past `end`.
  void step(Time end);
  void run_until(Time end);

  // Counts packets afresh, and reports the AoI to the meter from now on.
  void start_measuring(AgeMeter& meter);
  void flush_meter();  // reports the climb that is under way

  Time now() const { return now_; }
  State state() const;
  Time last_delivery() const { return sink_.last_delivery(); }
  bool stalled() const { return stalled_; }
  const Station& reverse() const { return reverse_; }
  const Station& forward() const { return forward_; }

 private:
  int age_of(Time born) const { return static_cast<int>(std::min(now_ - born, oldest_)); }
  int timer() const;
  Advice advice() const;
  void send();
  void start_request();
  void start_update();
  void end_slot();
  void deliver(const Packet& update);

  const Policy& policy_;
  std::optional<Thresholds> thresholds_;
  SameSlot same_slot_;
  Time oldest_;  // the cap, or an age beyond any policy's memory
  ServiceTimes reverse_delays_;
  ServiceTimes forward_delays_;
  Coin coin_;
  const std::vector<RecordedDelay>* replay_;
  std::size_t next_record_ = 0;

  Time now_ = 0;
  Time last_sample_ = -1;
  Station reverse_;
  Station forward_;
  Sink sink_;
  bool stalled_ = false;
  AgeMeter* meter_ = nullptr;
  Time metered_to_ = 0;
};

}  // namespace aoi
