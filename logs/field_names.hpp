#pragma once

#include <string>
#include <vector>

#include "io/tables/cells.hpp"

// What the words of a field's name say of it.
namespace aoi {

using Words = std::vector<std::string>;

inline bool names_a_delay(const Words& words) {
  return has_any(words,
                 "rtt rttms delay delays latency latencies rtts lag ping round roundtrip roundtriptime responsetime "
                 "resptime") ||
         (has_any(words, "response") && has_any(words, "time"));
}

inline bool names_one_way(const Words& words) {
  return has_any(words, "way oneway forward reverse up down uplink downlink send receive sd rd");
}

inline bool names_a_statistic(const Words& words) {
  return has_any(words, "min max avg average mean median minimum maximum mdev stddev stdev stats p50 p95 p99");
}

inline bool names_a_clock(const Words& words) {
  return has_any(words, "time timestamp ts t epoch unix elapsed sent send tx");
}

// Whether the name is that of a quantity related to the delay, such as its spread or a limit on it.
inline bool names_a_relative_of_delay(const Words& words) {
  return names_a_delay(words) && has_any(words,
                                         "std stddev stdev mdev dev deviation var variance variation spread range "
                                         "delta diff change threshold limit budget sla");
}

// Whether the name is that of a number that cannot be a delay, whatever other words it has.
inline bool names_bookkeeping(const Words& words) {
  return names_a_relative_of_delay(words) ||
         has_any(
             words,
             "seq seqno sequence id index n no nr number count counter fcnt ttl bytes size timestamp epoch date loss "
             "lost jitter ipdv timeout interval status port live succeeded");
}

inline bool names_a_round_trip(const Words& words) {
  return names_a_delay(words) && !names_one_way(words) && !names_a_statistic(words) && !names_bookkeeping(words);
}

inline bool names_another_time(const Words& words) {
  return names_one_way(words) || names_a_statistic(words) || names_bookkeeping(words) ||
         has_any(words, "ts t elapsed duration wait");
}

}  // namespace aoi
