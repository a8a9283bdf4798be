#pragma once

#include <array>
#include <compare>
#include <cstdint>

namespace aoi {

// The system at the start of a slot: the paper's seven elements, and the servers' elapsed times.
// A field that is undefined, such as the age of a packet that is not there, is 0. The default is the start state.
struct State {
  int aoi = 1;
  int requests = 0;         // on the reverse link: 1 is in service, and the others wait
  int updates = 0;          // on the forward link, likewise
  int waiting_age = 0;      // of the last update that waits
  int service_age = 0;      // of the update in service
  int request_elapsed = 0;  // slots of service that the request in service has had
  int update_elapsed = 0;   // slots of service that the update in service has had

  // The age of the freshest sample anywhere.
  int newest_age() const { return updates >= 2 ? waiting_age : updates == 1 ? service_age : aoi; }
  bool operator==(const State&) const = default;
};

// What other links than the paper's add to the state. On the paper's links all of it is 0.
struct StateDetail {
  // The ages of the updates between the one in service and the last, oldest first, as far as there is room here.
  std::array<std::int16_t, 3> queued_ages{};
  bool reverse_bad = false;  // a link with bursts of loss was bad in the last slot
  bool forward_bad = false;

  auto operator<=>(const StateDetail&) const = default;
};

// The state of any system.
struct FullState : State, StateDetail {
  FullState(const State& state = {}, const StateDetail& detail = {}) : State(state), StateDetail(detail) {}

  bool operator==(const FullState&) const = default;
};

}  // namespace aoi
