#pragma once

#include <cmath>
#include <string_view>

#include "model/system.hpp"
#include "sim/simulate.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {

struct LinkText {
  std::string_view delay;
  std::string_view queue = "latest";
  std::string_view loss = "0";
};

inline System linked(const LinkText& reverse, const LinkText& forward, SameSlot same_slot = SameSlot::replace) {
  return {.reverse = Link::parse(reverse.delay),
          .forward = Link::parse(forward.delay),
          .same_slot = same_slot,
          .reverse_queue = Queue::parse(reverse.queue),
          .forward_queue = Queue::parse(forward.queue),
          .reverse_loss = Loss::parse(reverse.loss),
          .forward_loss = Loss::parse(forward.loss)};
}

// Student's t with 63 degrees of freedom passes 5.5 less than once in a million times.
inline void check_aoi(const Estimate& run, double truth) {
  INFO(run.average_aoi, " +- ", run.std_error, " for ", truth);
  CHECK(std::abs(run.average_aoi - truth) <= 5.5 * run.std_error + 1e-9);
}

}  // namespace aoi::test
