#pragma once

#include "policies/policy.hpp"

// Both engines have a shortcut for policies that go by their timer alone.
namespace aoi {

inline bool goes_by_timer_alone(const Policy& policy) {
  const Memory& memory = policy.memory();
  return policy.sees() != Sees::everything && !memory.counts_unanswered && memory.older_ages == 0;
}

inline Advice advice_at(const Policy& policy, int timer) {
  return policy.sees() == Sees::nothing ? policy.advise(BlindView{timer}) : policy.advise(SinkView{.timer = timer});
}

// Whether the policy sends just when its timer shows the start value.
inline bool keeps_a_beat(const Policy& policy) {
  const Timer& timer = policy.memory().timer;
  const auto idles = [&](std::int64_t from, int until) {
    while (from < until) {
      const Advice advice = advice_at(policy, static_cast<int>(from));
      if (advice.send != 0) return false;
      from += advice.holds_for;
    }
    return true;
  };
  return goes_by_timer_alone(policy) && timer.runs() && idles(0, timer.start) &&
         advice_at(policy, timer.start).send == 1 && idles(timer.start + 1, timer.start + timer.period);
}

}  // namespace aoi
