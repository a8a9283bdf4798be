#pragma once

#include <climits>
#include <cstdint>
#include <memory>

#include "model/queue.hpp"
#include "model/results.hpp"
#include "sim/packet/fates.hpp"
#include "sim/packet/packet.hpp"

namespace aoi {

// Holds the packets that are on one link, and counts what becomes of them. Each queue is a small subclass in
// stations.cpp, which says where a newcomer goes and who leaves next.
class Station {
 public:
  Station(const Station&) = delete;
  Station& operator=(const Station&) = delete;
  virtual ~Station() = default;

  int packets() const { return packets_; }
  Time due() const { return due_; }  // when the next packet finishes
  // Whether each newcomer, until then, costs a packet that is not in service and changes nothing else.
  bool is_full() const { return packets_ == room_; }
  // The service that the first packet has had. With no server, that began when it was made.
  Time elapsed(Time now) const { return packets_ == 0 ? 0 : now - (started_ == never ? born(0) : started_); }
  // When the packet at this place was made. The oldest is at place 0.
  virtual Time born(int place) const = 0;

  void offer(Packet packet, Time now) {
    ++counts_.sent;
    if (admit(packet, now)) {
      ++packets_;
    } else {
      ++counts_.replaced;
    }
  }

  // Offers `count` packets to a full station. Only the last of them can stay.
  void offer_many(Packet last, std::int64_t count, Time now) {
    counts_.sent += count - 1;
    counts_.replaced += count - 1;
    offer(last, now);
  }

  // Takes out every packet that finishes at `now`, and hands on those that are not lost.
  template <class Arrive>
  void finish(Time now, Arrive arrive) {
    while (due_ == now) {
      const Packet packet = release(now);
      --packets_;
      if (fates_.loses(packet, now)) {
        ++counts_.lost;
      } else {
        ++counts_.delivered;
        arrive(packet);
      }
    }
  }

  void restart_counts() { counts_ = {.sent = packets_}; }

  PacketCounts counts() const {
    PacketCounts now = counts_;
    now.in_flight = packets_;
    return now;
  }

 protected:
  explicit Station(Fates& fates, int room = INT_MAX) : fates_(fates), room_(room) {}

  // These two keep due_ right, and see packets() as it was before. `admit` is false if it drops a packet, new or old.
  virtual bool admit(Packet packet, Time now) = 0;
  virtual Packet release(Time now) = 0;

  Fates& fates_;
  Time due_ = never;
  Time started_ = never;

 private:
  int room_;
  int packets_ = 0;
  PacketCounts counts_;
};

std::unique_ptr<Station> make_station(const Queue& queue, Fates& fates);

}  // namespace aoi
