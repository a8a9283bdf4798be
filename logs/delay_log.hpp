#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_reader.hpp"
#include "logs/options.hpp"
#include "logs/reading.hpp"

namespace aoi {

inline constexpr double max_delay_ms = 1e9;  // 11 days: anything longer is a timestamp, or in another unit

// Takes each sample in the log's order. A round trip comes as two halves.
using DelaySink = std::function<void(double reverse_ms, double forward_ms)>;

// What a log held besides its samples.
struct DelayLog {
  std::string source{};  // "ping output", or the columns and their units
  bool round_trips = true;
  std::int64_t lost = 0;
  std::vector<Skipped> skipped{};
  std::vector<std::string> warnings{};
};

// Whether the start of a text is the output of ping, from any system and in any language.
bool is_ping_output(std::string_view head);

// These throw InputError if the log has no sample.
DelayLog read_ping(TextReader& text, const DelaySink& sink);
DelayLog read_delay_table(TextReader& text, const FitOptions& options, const DelaySink& sink);

}  // namespace aoi
