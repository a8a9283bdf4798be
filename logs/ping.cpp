#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/words.hpp"
#include "logs/delay_log.hpp"
#include "logs/ping_line.hpp"

namespace aoi {
namespace {

using Kind = PingLine::Kind;

constexpr std::int64_t sequence_numbers = 1 << 16;  // they wrap round after this many probes
constexpr std::int64_t latest_reply = 1024;         // probes later than which no reply is expected
constexpr std::int64_t latest_duplicate = 16;

// Numbers the probes and counts those that got no reply, over any number of runs of ping.
class ProbeCounter {
 public:
  void start_run() {
    end_run();
    run_.has_start = true;
  }

  // `sent` and the duration are from ping's own summary, if the run has one.
  void end_run(std::int64_t sent = 0, std::optional<double> duration_ms = std::nullopt) {
    std::int64_t first = 0;
    if (run_.highest) {
      const bool began_here = run_.has_start && run_.lowest <= latest_reply;
      first = began_here ? std::min<std::int64_t>(run_.lowest, 1) : run_.lowest;
      sent = std::max(sent, *run_.highest - first + 1);
    } else if (sent == 0) {
      sent = run_.replies + run_.failures;
    }
    lost_ += std::max<std::int64_t>(sent - run_.replies, 0);
    if (sent > 0) runs_.push_back({first, std::max(sent, run_.replies), duration_ms});
    run_ = {.id = run_.id + 1};
  }

  // The probe's number; none for a duplicate.
  std::optional<std::int64_t> add_reply(const PingLine& line) {
    std::optional<std::int64_t> probe;
    if (line.sequence) {
      if (starts_anew(line)) end_run();
      if (run_.replies == 0) run_.responder = line.responder;
      probe = note(*line.sequence);
      if (was_answered(*probe)) return std::nullopt;
      answered_[*probe & (sequence_numbers - 1)] = {run_.id, *probe};
    }
    if (line.marked_duplicate) return std::nullopt;
    (run_.replies++ > 0 ? run_.failures : run_.opening_sentences) += std::exchange(run_.sentences, 0);
    return probe.value_or(run_.replies + run_.failures - 1);
  }

  void add_failure(const PingLine& line) {
    if (line.sequence) note(*line.sequence);
    ++run_.failures;
  }

  // Between two replies, any sentence is a failure in the user's language.
  void add_sentence() { ++run_.sentences; }

  // A summary of more replies than the log shows is of no use: the log is only a part of that run.
  void add_summary(const PingLine& line) {
    // Windows counts "Destination host unreachable" as received.
    const std::int64_t errors = run_.highest ? 0 : run_.failures + run_.opening_sentences + run_.sentences;
    if (line.received > run_.replies + errors) return end_run();
    end_run(line.sent, line.duration_ms);
  }

  std::int64_t lost() const { return lost_; }
  const std::vector<ProbeRun>& runs() const { return runs_; }

 private:
  struct PingRun {
    std::int64_t id = 1;
    bool has_start = false;
    std::int64_t replies = 0;
    std::int64_t failures = 0;
    std::int64_t opening_sentences = 0;  // before the first reply, where they may be a title
    std::int64_t sentences = 0;          // since the last reply
    std::int64_t lowest = 0;
    std::optional<std::int64_t> highest{};
    std::string responder{};  // the first
  };

  // The number nearest the highest so far that wraps round to this one.
  std::int64_t unwrap(std::int64_t sequence) const {
    return run_.highest ? *run_.highest + static_cast<std::int16_t>(sequence - *run_.highest) : sequence;
  }

  std::int64_t note(std::int64_t sequence) {
    const std::int64_t probe = unwrap(sequence);
    run_.lowest = run_.highest ? std::min(run_.lowest, probe) : probe;
    run_.highest = std::max(run_.highest.value_or(probe), probe);
    return probe;
  }

  bool was_answered(std::int64_t probe) const {
    return answered_[probe & (sequence_numbers - 1)] == std::pair(run_.id, probe);
  }

  // Whether the numbers begin again, as in a log of several runs that kept only the replies.
  bool starts_anew(const PingLine& line) const {
    if (!run_.highest || line.marked_duplicate) return false;
    const std::int64_t probe = unwrap(*line.sequence);
    const std::int64_t behind = *run_.highest - probe;
    if (std::abs(behind) > latest_reply) return *line.sequence < *run_.highest % sequence_numbers;
    const bool is_first = probe <= 1 && (!run_.has_start || behind > 2);
    return was_answered(probe) && line.responder == run_.responder && (is_first || behind > latest_duplicate);
  }

  PingRun run_;
  std::vector<std::pair<std::int64_t, std::int64_t>> answered_{sequence_numbers};  // run and probe
  std::int64_t lost_ = 0;
  std::vector<ProbeRun> runs_;
};

// The line without the colours that a terminal would show.
std::string without_colours(std::string_view line) {
  const auto parts = split(line, '\x1B');
  std::string plain(parts[0]);
  for (std::size_t i = 1; i < parts.size(); ++i) {
    plain += parts[i].substr(std::min(parts[i].find_first_not_of("[0123456789;"), parts[i].size() - 1) + 1);
  }
  return plain;
}

}  // namespace

bool is_ping_output(std::string_view head) {
  return std::ranges::any_of(split(head, '\n'), [](std::string_view line) {
    const std::string plain = without_colours(line);
    const PingLine parsed = parse_ping_line(plain);
    // Words of failure alone prove nothing, since a table may quote them.
    return parsed.kind == Kind::reply ||
           (parsed.kind == Kind::failure && line.find("icmp_") != std::string::npos && parsed.sequence) ||
           (parsed.kind == Kind::start && line.find(" bytes") != std::string::npos) ||
           (parsed.kind == Kind::summary && line.find(" = ") != std::string::npos);
  });
}

DelayLog read_ping(TextReader& text, const ReplySink& sink) {
  DelayLog log;
  ProbeCounter probes;
  std::int64_t replies = 0;
  std::int64_t bounds = 0;
  std::string plain;
  while (auto line = text.next_line()) {
    if (line->find('\x1B') != std::string_view::npos) line = plain = without_colours(*line);
    const PingLine parsed = parse_ping_line(*line);
    if (parsed.kind == Kind::start) probes.start_run();
    if (parsed.kind == Kind::summary) probes.add_summary(parsed);
    if (parsed.kind == Kind::failure) probes.add_failure(parsed);
    if (parsed.kind == Kind::sentence) probes.add_sentence();
    if (parsed.kind != Kind::reply) continue;

    if (parsed.round_trip_ms > max_delay_ms) {
      count_skipped(log.skipped, "with an impossible time", text.line_number());
    } else if (const std::optional<std::int64_t> number = probes.add_reply(parsed)) {
      sink({parsed.round_trip_ms / 2, parsed.round_trip_ms / 2, probes.runs().size(), *number, parsed.stamp_ms});
      if (replies++ == 0) log.host = parsed.responder;
      bounds += parsed.is_bound;
    } else {
      count_skipped(log.skipped, "with a duplicate reply", text.line_number());
    }
  }
  probes.end_run();

  log.lost = probes.lost();
  if (replies == 0) {
    text.fail(
        fmt::format("this ping output lists no reply ({} lost), so it shows no delay", counted(log.lost, "probe")));
  }
  log.runs = probes.runs();
  log.source =
      log.runs.size() > 1 ? fmt::format("round trips from {} runs of ping", log.runs.size()) : "round trips from ping";
  if (bounds > 0) {
    log.warnings.push_back(
        fmt::format("ping gave only a bound, such as time<1ms, for {} of {} replies; each counts as half its bound",
                    bounds, replies));
  }
  return log;
}

}  // namespace aoi
