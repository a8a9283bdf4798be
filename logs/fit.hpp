#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logs/loss_fit.hpp"
#include "logs/options.hpp"
#include "logs/reading.hpp"
#include "model/link.hpp"
#include "sim/simulate.hpp"

namespace aoi {

// A log of measured delays, and the links made of it. The delays are rounded to whole slots in a way that keeps their
// mean, and their shares become each link's distribution. Links made of round trips add up to their variance too. The
// rest says what was read, and what the rounding cost.
struct Fit {
  Link reverse;
  Link forward;
  double slot_ms = 0;
  std::int64_t samples = 0;
  std::int64_t lost = 0;
  double mean_ms = 0;                                            // of the round trip
  std::shared_ptr<const std::vector<RecordedDelay>> recorded{};  // in the log's order; only for a replay
  std::string summary{};                                         // one line: what was read, and the slot
  std::vector<std::string> warnings{};  // those that hold for any system; log_warnings() has all
  bool round_trips = true;              // else the log has a column for each link
  LossFit loss{};

  std::string source{};  // what the delays were taken from
  std::vector<Skipped> skipped{};
  double shortest_ms = 0;  // of the round trips
  double longest_ms = 0;
  std::optional<double> autocorrelation{};  // of the round trips, at lag 1; none if they do not vary
  double mean_error = 0;                    // what rounding to slots adds to the mean round trip, as a share of it
  double aoi_error = 0;                     // and to the AoI of zero-wait-1
  std::optional<double> cut_quantile{};     // where a link's tail was cut, if one was
};

// A time with its unit, such as "5ms". Throws InputError.
double parse_slot_ms(std::string_view text);

// Throws SettingError, or InputError that names the file and row.
Fit fit_log(TextReader text, const FitOptions& options = {});

// The time-average AoI in real time: within a slot the age grows by one slot.
inline double aoi_ms(double slotted_aoi, double slot_ms) { return (slotted_aoi + 0.5) * slot_ms; }

}  // namespace aoi
