#pragma once

namespace aoi {

// What became of one request on a real path.
struct Probe {
  double sent_ms = 0;
  double reverse_ms = 0;  // both 0 if it was lost
  double forward_ms = 0;
  bool lost = false;

  double round_trip_ms() const { return reverse_ms + forward_ms; }
};

}  // namespace aoi
