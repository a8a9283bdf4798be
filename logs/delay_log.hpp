#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_reader.hpp"
#include "logs/options.hpp"
#include "logs/reading.hpp"

namespace aoi {

inline constexpr double max_delay_ms = 1e9;  // 11 days: anything longer is a timestamp, or in another unit

// A probe that was answered. A round trip comes as two halves.
struct Reply {
  double reverse_ms = 0;
  double forward_ms = 0;
  std::size_t run = 0;               // its place in DelayLog::runs
  std::int64_t number = 0;           // This is unwrapped, and counts within the run.
  std::optional<double> stamp_ms{};  // the time that the log gives it, from any origin
};

// Takes each reply in the log's order.
using ReplySink = std::function<void(const Reply&)>;

// A probe that has a row of its own, whether it was answered or not.
struct ListedProbe {
  std::string_view host;
  std::size_t run = 0;
  std::int64_t number = 0;
  std::optional<double> stamp_ms{};
  std::optional<double> round_trip_ms{};  // none if it was lost
  std::optional<double> age_ms{};         // of the value in its reply
};

using ProbeSink = std::function<void(const ListedProbe&)>;

// Which moment of a probe a log's times mark.
enum class StampedAt { unknown, sending, reply };

// Probes that were numbered in a row: one run of ping, or a table.
struct ProbeRun {
  // The probes that came before the one with this number.
  std::int64_t place_of(std::int64_t number) const {
    return number - first - (skips_zero_of_bits ? (number >> *skips_zero_of_bits) - (first >> *skips_zero_of_bits) : 0);
  }

  std::int64_t first = 0;  // the first probe's number
  std::int64_t probes = 0;
  std::int64_t lost = 0;                // Other probes may lack a Reply too, if their lines are missing or damaged.
  std::optional<double> duration_ms{};  // from the first probe to the last, if a summary gives it
  std::int64_t lost_by_summary = 0;
  // The log does not show where these losses were, so the other probes are numbered without them.
  std::int64_t unplaced = 0;
  std::optional<std::size_t> joined_to{};   // the run that this one turned out to be part of, which counts its probes
  std::optional<int> skips_zero_of_bits{};  // the width of its counter, if that skips 0
};

// Everything that was read from a log, apart from its replies.
struct DelayLog {
  std::string source{};  // "ping output", or the columns and their units
  bool round_trips = true;
  bool counts_down = false;  // The log's numbers fall, so its newest row is probably the first.
  StampedAt stamped_at = StampedAt::unknown;
  std::int64_t lost = 0;
  std::int64_t outages = 0;  // stretches of lost probes
  std::vector<ProbeRun> runs{};
  std::string host{};  // This is the first host that answered.
  // Why the probes should not be taken for those of one path; empty if they may be. The warnings say so too.
  std::string not_one_path{};
  std::vector<Skipped> skipped{};
  std::vector<std::string> warnings{};
  std::int64_t summarised_replies = 0;  // as the log's own summaries count them
  std::int64_t summary_mismatches = 0;  // runs that differ from their summaries
  std::string first_summary_mismatch{};
  std::int64_t uncounted_failures = 0;  // rows of failure beyond the probes that were lost
  std::int64_t unlisted_numbers = 0;    // in the gaps of the runs
  std::int64_t skipped_zeros = 0;       // where the counter wrapped
};

// Reads a log of any form. Throws SettingError, or InputError if it has no reply.
DelayLog read_delay_log(TextReader& text, const FitOptions& options, const ReplySink& sink);

// Does the same for a caller that keeps each host's probes apart.
DelayLog read_hosts_apart(TextReader& text, const FitOptions& options, const ProbeSink& sink);

// Throws InputError past the limit. It quotes the warnings, since a gap that was misread may be the cause.
void require_room(const TextReader& text, std::int64_t count, std::int64_t limit, std::string_view things,
                  const std::vector<std::string>& warnings = {});

}  // namespace aoi
