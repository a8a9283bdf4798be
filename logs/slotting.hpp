#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

// From delays in real time to delays in whole slots.
namespace aoi {

// The most slots that a chosen slot length leaves a link with: few enough to solve in a second or two.
inline constexpr int preferred_longest = 48;

// One link's delays in bounded memory: bins 0.025% wide, each of which keeps its exact mean.
class Delays {
 public:
  struct Bin {
    double ms = 0;
    double share = 0;
  };

  void add(double ms, std::int64_t times = 1);
  std::vector<Bin> bins() const;  // ascending
  double longest_ms() const { return longest_ms_; }

 private:
  struct Sum {
    double ms = 0;
    std::int64_t count = 0;
  };

  std::vector<std::vector<Sum>> octaves_;  // each empty until it is needed
  std::int64_t count_ = 0;
  double longest_ms_ = 0;
};

using Bins = std::vector<Delays::Bin>;

template <class Function>
double expect(const Bins& bins, Function function) {
  double sum = 0;
  for (const auto& [ms, share] : bins) sum += share * function(ms);
  return sum;
}

// What a log gives of the two links.
struct LinkDelays {
  Bins reverse;
  Bins forward;
  bool halves = false;  // both are the halves of the same round trips, and are to be widened: see widening.hpp

  double longest_ms() const { return std::max(reverse.back().ms, forward.back().ms); }
};

// A slot length, and what rounding to it does. Errors are relative, and positive where the model is slower.
struct Slotting {
  double slot_ms = 0;
  int longest = 0;                // slots; longer delays are cut to this
  std::vector<double> reverse{};  // the chances of 1, 2, ... slots
  std::vector<double> forward{};
  double mean_error = 0;  // of the round trip
  double aoi_error = 0;   // of the zero-wait AoI, which has a closed form and feels the tail as the mean does not
  double cut_share = 0;   // of the delays, on the link that has more of them cut
  double moved = 0;       // the share of the mean that was taken from long delays, to raise the short ones to one slot
};

// Splits each delay between the two slot counts around it, so that its mean is kept, within 1 to `longest` slots.
// Halves that fit are widened just so far that, once rounded, they add up to the round trips' mean and variance. That
// can take up to twice `longest`.
Slotting round_to_slots(const LinkDelays& delays, double slot_ms, int longest);

// The least of ..., 1, 2, 5, 10, ... ms that is at least `ms`.
double round_slot_from(double ms);

// The finest round slot, down to `finest_ms`, that holds every delay in preferred_longest slots. Where a few long
// delays make that slot too coarse for the rest, a finer one with the tail cut, if that errs less.
Slotting choose_slotting(const LinkDelays& delays, double finest_ms);

// Rounds a sequence of delays by carrying each remainder on to the next, which keeps the mean over short stretches.
class SequenceRounder {
 public:
  SequenceRounder(double slot_ms, int longest) : slot_ms_(slot_ms), longest_(longest) {}
  int operator()(double ms);

 private:
  double slot_ms_;
  int longest_;
  double carry_ = 0;
};

}  // namespace aoi
