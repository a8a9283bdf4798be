// One station for each queue. To add a queue, write its class here and name it in make_station().

#include <algorithm>
#include <deque>
#include <stdexcept>
#include <tuple>
#include <vector>

#include "sim/packet/station.hpp"

namespace aoi {
namespace {

// What the queues with one server share.
class Server : public Station {
 protected:
  using Station::Station;

  void serve(Packet packet, Time now) {
    serving_ = packet;
    started_ = now;
    due_ = now + fates_.delay(serving_);
  }

  Packet end_service() {
    due_ = never;
    return serving_;
  }

  Packet serving_;
};

// A newcomer takes the one buffer.
class LatestStation final : public Server {
 public:
  explicit LatestStation(Fates& fates) : Server(fates, 2) {}

  Time born(int place) const override { return place == 0 ? serving_.born : waiting_.born; }

 private:
  bool admit(Packet packet, Time now) override {
    waiting_ = packet;
    if (packets() == 0) serve(packet, now);
    return !is_full();
  }

  Packet release(Time now) override {
    const Packet done = end_service();
    if (packets() == 2) serve(waiting_, now);
    return done;
  }

  Packet waiting_;
};

// A newcomer waits in order if there is room. With no places, this is the queue `none`.
class FifoStation final : public Server {
 public:
  FifoStation(Fates& fates, int places) : Server(fates, places + 1) {}

  Time born(int place) const override { return place == 0 ? serving_.born : waiting_[place - 1].born; }

 private:
  bool admit(Packet packet, Time now) override {
    if (is_full()) return false;
    if (packets() == 0) {
      serve(packet, now);
    } else {
      waiting_.push_back(packet);
    }
    return true;
  }

  Packet release(Time now) override {
    const Packet done = end_service();
    if (!waiting_.empty()) {
      serve(waiting_.front(), now);
      waiting_.pop_front();
    }
    return done;
  }

  std::deque<Packet> waiting_;
};

// A newcomer takes the server.
class PreemptStation final : public Server {
 public:
  explicit PreemptStation(Fates& fates) : Server(fates) {}

  Time born(int /*place*/) const override { return serving_.born; }

 private:
  bool admit(Packet packet, Time now) override {
    serve(packet, now);
    return packets() == 0;
  }

  Packet release(Time /*now*/) override { return end_service(); }
};

// A packet on a link with no server.
struct Flight {
  Flight(Packet sent, Time now, Fates& fates) : packet(sent), due(now + fates.delay(packet)) {}

  Packet packet;
  Time due;
};

// Each packet takes its own delay.
class ParallelStation final : public Station {
 public:
  explicit ParallelStation(Fates& fates) : Station(fates) {}

  Time born(int place) const override {
    births_.clear();
    for (const Flight& flight : flights_) births_.push_back(flight.packet.born);
    std::nth_element(births_.begin(), births_.begin() + place, births_.end());
    return births_[place];
  }

 private:
  // Packets that finish together leave in the order of their requests.
  static constexpr auto leaves_later = [](const Flight& a, const Flight& b) {
    return std::tie(a.due, a.packet.number) > std::tie(b.due, b.packet.number);
  };

  bool admit(Packet packet, Time now) override {
    flights_.emplace_back(packet, now, fates_);
    std::push_heap(flights_.begin(), flights_.end(), leaves_later);
    due_ = flights_.front().due;
    return true;
  }

  Packet release(Time /*now*/) override {
    const Packet done = flights_.front().packet;
    std::pop_heap(flights_.begin(), flights_.end(), leaves_later);
    flights_.pop_back();
    due_ = flights_.empty() ? never : flights_.front().due;
    return done;
  }

  std::vector<Flight> flights_;       // a heap, with the next to leave on top
  mutable std::vector<Time> births_;  // scratch space for born()
};

// Each packet takes its own delay, and then waits for those before it.
class PipeStation final : public Station {
 public:
  explicit PipeStation(Fates& fates) : Station(fates) {}

  Time born(int place) const override { return flights_[place].packet.born; }

 private:
  bool admit(Packet packet, Time now) override {
    flights_.emplace_back(packet, now, fates_);
    due_ = flights_.front().due;
    return true;
  }

  Packet release(Time now) override {
    const Packet done = flights_.front().packet;
    flights_.pop_front();
    due_ = flights_.empty() ? never : std::max(now, flights_.front().due);
    return done;
  }

  std::deque<Flight> flights_;
};

}  // namespace

std::unique_ptr<Station> make_station(const Queue& queue, Fates& fates) {
  switch (queue.kind()) {
    case Queue::Kind::latest: return std::make_unique<LatestStation>(fates);
    case Queue::Kind::none:
    case Queue::Kind::fifo: return std::make_unique<FifoStation>(fates, queue.places());
    case Queue::Kind::preempt: return std::make_unique<PreemptStation>(fates);
    case Queue::Kind::parallel: return std::make_unique<ParallelStation>(fates);
    case Queue::Kind::pipe: return std::make_unique<PipeStation>(fates);
  }
  throw std::logic_error("a queue has no station");
}

}  // namespace aoi
