#pragma once

#include <string>
#include <string_view>

namespace aoi {

// What a link does with a packet that finds another in service. The factories throw InputError.
class Queue {
 public:
  enum class Kind {
    latest,    // it takes the one buffer, and drops the packet that waited there, as in the paper
    none,      // it is dropped
    fifo,      // it waits in order if there is room, else it is dropped
    preempt,   // it drops the packet in service, and starts a service of its own
    parallel,  // there is no server: each packet takes its own delay, and may overtake
    pipe,      // as parallel, but it leaves no earlier than the packet before it
  };

  Queue() = default;  // latest
  static Queue none() { return {Kind::none, 0}; }
  static Queue fifo(int places);  // with 0 places, that is none()
  static Queue preempt() { return {Kind::preempt, 0}; }
  static Queue parallel() { return {Kind::parallel, 0}; }
  static Queue pipe() { return {Kind::pipe, 0}; }
  // "latest", "none", "fifo:K", "preempt", "parallel" or "pipe".
  static Queue parse(std::string_view text);

  Kind kind() const { return kind_; }
  int places() const { return places_; }  // for packets that wait
  bool has_server() const { return kind_ != Kind::parallel && kind_ != Kind::pipe; }
  std::string text() const;  // parse() reads it back
  bool operator==(const Queue&) const = default;

 private:
  Queue(Kind kind, int places) : kind_(kind), places_(places) {}

  Kind kind_ = Kind::latest;
  int places_ = 1;
};

}  // namespace aoi
