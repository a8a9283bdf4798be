#pragma once

#include <cstdint>

namespace aoi {

using Time = std::int64_t;  // slot t runs from time t to time t + 1

inline constexpr Time never = INT64_MAX;

// A request, or the update that answers it. It is small enough to be passed in registers.
struct Packet {
  Time born = 0;
  std::uint32_t number = 0;  // of the request; it wraps, but only long after any packet has left
  std::uint32_t record = 0;  // in a replay, the line of the log that gives its delay
};

}  // namespace aoi
