#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "model/system.hpp"
#include "sim/packet/draws.hpp"
#include "sim/packet/packet.hpp"
#include "sim/simulate.hpp"
#include "sim/streams.hpp"

namespace aoi {

enum class Direction { reverse, forward };

// Decides how long each packet of one link takes, and whether it then arrives. It knows nothing of the queue.
class Fates {
 public:
  Fates(const System& system, Direction direction, const Address& address, const std::vector<RecordedDelay>* replay);

  // Of a packet that sets out. In a replay a request takes the log's next line, and its update the same one.
  Time delay(Packet& packet) {
    if (!replay_) return delays_.next();
    if (direction_ == Direction::forward) return (*replay_)[packet.record].forward;
    packet.record = static_cast<std::uint32_t>(std::exchange(next_record_, (next_record_ + 1) % replay_->size()));
    return (*replay_)[packet.record].reverse;
  }

  // Whether a packet that finishes at `now` is lost. Independent losses fall by packet, and bursts by slot.
  bool loses(Time now) { return spells_ && spells_->is_bad(in_bursts_ ? now - 1 : finished_++); }

  // Whether the slot that ended at `now` was in a burst, and the next time at which that answer changes.
  bool was_bad(Time now) { return in_bursts_ && spells_->is_bad(now - 1); }
  Time next_change(Time now) { return in_bursts_ ? spells_->end_of_spell(now - 1) + 1 : never; }
  bool in_bursts() const { return in_bursts_; }

  void force_next(Time delay) { delays_.force_next(delay); }

 private:
  Direction direction_;
  const std::vector<RecordedDelay>* replay_;
  std::size_t next_record_ = 0;
  ServiceTimes delays_;
  bool in_bursts_ = false;
  std::int64_t finished_ = 0;
  std::optional<Spells> spells_;  // none if the link loses nothing
};

}  // namespace aoi
