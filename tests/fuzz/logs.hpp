#pragma once

#include <algorithm>
#include <cmath>

#include "logs/delay_log.hpp"
#include "logs/fit.hpp"
#include "logs/measure.hpp"
#include "logs/probe_log.hpp"
#include "tests/fuzz/input.hpp"

namespace aoi::fuzz {

inline constexpr int not_for_the_corpus = -1;

// Takes a log through its reader and, since they take far longer, one in 64 through what is made of it.
inline int read_log(std::string_view bytes) {
  const std::filesystem::path path = as_file(bytes);
  FitOptions fitting;
  MeasureOptions measuring;
  if (bytes.size() % 2 == 1) {
    fitting = {.unit = TimeUnit::ms, .replay = true};
    measuring = {.generated = "1", .received = "2", .unit = TimeUnit::ms};
  }
  if (bytes.size() % 7 == 0) fitting.host = "192.0.2.2";
  may_refuse([&] {
    TextReader text(path);
    std::int64_t replies = 0;
    const DelayLog log = read_delay_log(text, fitting, [&](const Reply& reply) {
      require(reply.reverse_ms >= 0 && reply.forward_ms >= 0 &&
              reply.reverse_ms + reply.forward_ms <= 2 * max_delay_ms);
      ++replies;
    });
    std::int64_t probes = 0;
    for (const ProbeRun& run : log.runs) probes += run.probes;
    require(replies > 0 && log.lost >= 0 && probes >= replies + log.lost);
    if (bytes.size() / 2 % 64 != 0 || probes > 100'000) return;
    const Fit fit = fit_log(path, fitting);
    require(fit.slot_ms > 0 && std::isfinite(fit.mean_ms));
    require(std::ranges::is_sorted(read_probe_log(path, fitting).probes, {}, &Probe::sent_ms));
  });
  if (bytes.size() / 2 % 4 == 1) may_refuse([&] { measure_log(path, measuring); });
  return 0;
}

}  // namespace aoi::fuzz
