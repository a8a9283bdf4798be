#include "sim/packet/network.hpp"

namespace aoi {

Network::Network(const System& system, const Policy& policy, const Address& address,
                 const std::vector<RecordedDelay>* replay, Time first_delay)
    : policy_(policy),
      thresholds_(policy.sees() == Sees::everything ? policy.thresholds() : std::nullopt),
      same_slot_(system.same_slot),
      oldest_(system.cap.value_or(INT32_MAX)),
      reverse_delays_(system.reverse, address.word(Stream::reverse)),
      forward_delays_(system.forward, address.word(Stream::forward)),
      coin_(address.word(Stream::policy)),
      replay_(replay),
      next_record_(replay ? address.word(Stream::reverse) % replay->size() : 0) {
  if (first_delay > 0) forward_delays_.force_next(first_delay);
}

void Network::run_until(Time end) {
  while (now_ < end) step(end);
}

void Network::step(Time end) {
  const Memory& memory = policy_.memory();
  const Advice advised = advice();
  const Time until = std::min({end, reverse_.due(), forward_.due(), now_ + advised.holds_for});

  if (advised.send == 0) {
    stalled_ = reverse_.packets() + forward_.packets() == 0 && !memory.timer.runs() &&
               (advised.holds_for == Advice::forever ||
                age_of(sink_.freshest()) >= std::min<Time>(memory.newest_age, oldest_));
    now_ = stalled_ ? end : until;
  } else if (reverse_.packets() == 2 &&
             (!memory.counts_unanswered || sink_.unanswered() == SinkView::most_unanswered)) {
    // More requests only replace one another, and change nothing that the policy sees.
    reverse_.accept({now_}, coin_.successes(until - now_, advised.send));
    now_ = until;
  } else {
    const Time idle_slots = advised.send == 1 ? 0 : coin_.failures_before_success(advised.send);
    now_ = std::min(until, now_ + idle_slots);
    if (now_ < until) {
      send();
      // A threshold rule has nothing to decide while its request is in flight.
      now_ = thresholds_ ? std::min({end, reverse_.due(), forward_.due()}) : now_ + 1;
    }
  }
  if (now_ == reverse_.due() || now_ == forward_.due()) end_slot();
}

inline void Network::send() {
  sink_.note_request();
  reverse_.accept({now_});
  start_request();
}

inline void Network::end_slot() {
  if (forward_.due() == now_) {
    deliver(forward_.finish());
    if (same_slot_ == SameSlot::promote) start_update();
  }
  if (reverse_.due() == now_) {
    last_sample_ = now_;
    forward_.accept({.born = now_, .record = reverse_.finish().record});
    start_request();
  }
  start_update();
}

inline void Network::start_request() {
  reverse_.start(now_, [this](Packet& request) -> Time {
    if (!replay_) return reverse_delays_.next();
    request.record = std::exchange(next_record_, (next_record_ + 1) % replay_->size());
    return (*replay_)[request.record].reverse;
  });
}

inline void Network::start_update() {
  forward_.start(now_, [this](const Packet& update) -> Time {
    return replay_ ? (*replay_)[update.record].forward : forward_delays_.next();
  });
}

inline void Network::deliver(const Packet& update) {
  if (meter_) {
    const Time last_slot = now_ - 1;  // its cost is already the new AoI
    meter_->climb(metered_to_ + 1 - sink_.freshest(), last_slot - sink_.freshest());
    meter_->peak(last_slot - sink_.freshest());
    metered_to_ = last_slot;
  }
  sink_.receive(update, now_);
}

void Network::start_measuring(AgeMeter& meter) {
  meter_ = &meter;
  metered_to_ = now_;
  reverse_.restart_counts();
  forward_.restart_counts();
}

void Network::flush_meter() {
  meter_->climb(metered_to_ + 1 - sink_.freshest(), now_ - sink_.freshest());
  metered_to_ = now_;
}

State Network::state() const {
  const auto age = [this](const std::optional<Packet>& update) { return update ? age_of(update->born) : 0; };
  const auto elapsed = [this](const Station& station) {
    return station.serving() ? static_cast<int>(std::min<Time>(now_ - station.started(), INT32_MAX)) : 0;
  };
  return {.aoi = age_of(sink_.freshest()),
          .requests = reverse_.packets(),
          .updates = forward_.packets(),
          .waiting_age = age(forward_.waiting()),
          .service_age = age(forward_.serving()),
          .request_elapsed = elapsed(reverse_),
          .update_elapsed = elapsed(forward_)};
}

inline int Network::timer() const {
  const Timer& timer = policy_.memory().timer;
  if (!timer.runs()) return 0;
  const Time count = now_ - (timer.restarts_on_delivery ? sink_.last_delivery() : 0);
  return static_cast<int>(count < timer.start + timer.period ? count
                                                             : timer.start + (count - timer.start) % timer.period);
}

inline Advice Network::advice() const {
  // A threshold rule needs one age and no call, which halves the time for the policies that are run most.
  if (thresholds_) {
    const std::optional<int> threshold = (*thresholds_)[forward_.packets()];
    if (reverse_.serving() || !threshold) return {0, Advice::forever};
    return Advice::from_age(*threshold, age_of(last_sample_));
  }
  if (policy_.sees() == Sees::nothing) return policy_.advise(BlindView{timer()});
  if (policy_.sees() == Sees::sink)
    return policy_.advise(SinkView{age_of(sink_.freshest()), sink_.unanswered(), timer()});
  return policy_.advise(FullView{state(), timer()});
}

}  // namespace aoi
