#pragma once

#include <span>
#include <vector>

#include "solver/law/dynamics.hpp"

namespace aoi {

// The long-run rates at which each age is charged, one age at a time from 1.
class Charges {
 public:
  // Rates come as bare, shown, and queued for each elapsed time of the forward server.
  static std::size_t place(Charge charge, int update_elapsed) {
    return charge == Charge::bare ? 0 : charge == Charge::shown ? 1 : 2 + update_elapsed;
  }

  virtual ~Charges() = default;
  // Adds the next age's to `rates`. Returns the share of slots with the newest_age after it, or 1 if that may yet rise.
  virtual double add_next(std::span<double> rates) = 0;
  virtual std::size_t work_per_age() const = 0;
};

// The uncapped AoI distribution, one age at a time from 1.
class AgeStream {
 public:
  struct Rates {
    double on_show = 0;  // the share of slots that end with this AoI
    double peaking = 0;  // the share of slots that start with it and deliver an update
  };

  AgeStream(Charges& charges, const Service& forward);

  Rates next();
  // The rate of all that is still to come at one age. It is 1 or more while that is unknown.
  double pending() const { return pending_; }
  std::size_t work_per_age() const { return charges_.work_per_age() + charged_.size(); }

 private:
  Charges& charges_;
  const Service& forward_;
  std::vector<double> charged_;
  std::vector<double> queued_, shown_;  // by the elapsed time of the service that they wait for
  double pending_ = 1;
};

}  // namespace aoi
