#pragma once

#include <cstddef>
#include <cstdint>

namespace aoi {

using Time = std::int64_t;  // slot t runs from time t to time t + 1

inline constexpr Time never = INT64_MAX;

// A request, or the update that answers it.
struct Packet {
  Time born = 0;
  std::int64_t number = 0;  // of the request
  std::size_t record = 0;   // in a replay, the line of the log that gives its delay
};

}  // namespace aoi
