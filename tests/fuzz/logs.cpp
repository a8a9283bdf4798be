// Ping output and tables of delays or times.
#include <algorithm>
#include <cmath>

#include "logs/fit.hpp"
#include "logs/measure.hpp"
#include "logs/probe_log.hpp"
#include "tests/fuzz/input.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace aoi;
  using namespace aoi::fuzz;
  const std::string path = as_file(as_text(data, size));
  FitOptions fitting;
  MeasureOptions measuring;
  if (size % 2 == 1) {
    fitting = {.unit = TimeUnit::ms, .replay = true};
    measuring = {.generated = "1", .received = "2", .unit = TimeUnit::ms};
  }
  may_refuse([&] {
    const Fit fit = fit_log(path, fitting);
    require(fit.samples > 0 && fit.slot_ms > 0 && std::isfinite(fit.mean_ms));
  });
  may_refuse([&] {
    const ProbeLog log = read_probe_log(path, fitting);
    require(log.replies() > 0 && std::ranges::is_sorted(log.probes, {}, &Probe::sent_ms));
  });
  may_refuse([&] { measure_log(path, measuring); });
  return 0;
}
