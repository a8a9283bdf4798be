#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace aoi {

// One line of ping's output. Ping is translated, so lines are told by their shape more than by their words.
struct PingLine {
  enum class Kind {
    other,
    start,     // "PING host ...", "Pinging host with 32 bytes of data:"
    reply,     // has a round trip
    failure,   // a timeout, or an error in place of a reply
    sentence,  // may be a failure in another language
    summary,   // has the numbers of probes sent and received
  };

  Kind kind = Kind::other;
  double round_trip_ms = 0;
  bool is_bound = false;  // "time<1ms", taken as half the bound
  bool marked_duplicate = false;
  std::optional<std::int64_t> sequence{};  // Windows gives none
  std::string_view responder{};            // of a reply with a sequence number
  std::optional<double> stamp_ms{};        // of a reply, from ping -D or a time of day before it
  std::int64_t sent = 0;
  std::int64_t received = 0;
  std::optional<double> duration_ms{};  // of a summary from Linux
};

PingLine parse_ping_line(std::string_view line);

}  // namespace aoi
