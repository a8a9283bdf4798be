#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "base/words.hpp"
#include "logs/fit.hpp"
#include "logs/poll_log.hpp"
#include "logs/probe_log.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {

inline std::string table_of(const std::vector<double>& round_trips) {
  std::string text = "rtt_ms\n";
  for (const double ms : round_trips) text += fmt::format("{}\n", ms);
  return text;
}

inline Fit fit_text(std::string_view bytes, const FitOptions& options = {}) {
  return fit_log(Scratch().write("log.txt", bytes), options);
}

inline std::string fit_error(std::string_view bytes, const FitOptions& options = {}) {
  return error_of([&] { fit_text(bytes, options); });
}

inline std::filesystem::path captured(std::string_view name) {
  return source_path("tests/fixtures/logs/captured") / name;
}
inline std::filesystem::path written(std::string_view name) {
  return source_path("tests/fixtures/logs/written") / name;
}

inline std::string reading(const Fit& fit) {
  return fmt::format("{} / {} / {:.5g}", fit.samples, fit.lost, fit.mean_ms);
}

inline std::string listed_probes(const std::string& text) {
  std::string probes;
  for (const Probe& probe : read_probe_log(TextReader("log", text)).probes)
    probes += fmt::format("{:.0f}+{} ", probe.sent_ms, probe.lost ? 0 : probe.round_trip_ms());
  return probes;
}

inline std::string listed_polls(const std::string& text) {
  const PollLog log = read_poll_log(TextReader("log", text), {});
  std::string polls;
  for (const LoggedPoll& poll : log.sources.at(0).polls)
    polls += fmt::format("{:.0f}+{} ", poll.sent_ms, poll.round_trip_ms);
  return polls;
}

// All but the warnings that any short log gets.
inline std::string doubts(const Fit& fit) {
  std::vector<std::string> warnings = fit.warnings;
  std::erase_if(warnings, [](const std::string& text) { return contains(text, "too few") || contains(text, "slot"); });
  return join(warnings, "; ");
}

inline void check_plain(const std::string& log, const std::string& expected, const FitOptions& options = {}) {
  CAPTURE(log);
  const Fit fit = fit_text(log, options);
  CHECK(reading(fit) == expected);
  CHECK(doubts(fit) == "");
}

inline void check_doubted(const std::string& log, const std::string& expected, std::string_view doubt,
                          const FitOptions& options = {}) {
  CAPTURE(log);
  const Fit fit = fit_text(log, options);
  CHECK(reading(fit) == expected);
  CHECK_CONTAINS(doubts(fit), doubt);
}

}  // namespace aoi::test
