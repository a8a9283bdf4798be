#pragma once

#include <algorithm>
#include <optional>

#include "policies/policy.hpp"

// The threshold rule: never send while a request is in flight; otherwise send from an age that depends on the number
// of updates in flight.
namespace aoi {

// The least newest_age at which the rule sends with these packets in flight. None means never.
inline std::optional<int> threshold_for(const Thresholds& thresholds, int requests, int updates) {
  return requests == 0 ? thresholds[std::min(updates, 2)] : std::nullopt;
}

inline Advice threshold_advice(const Thresholds& thresholds, int requests, int updates, int newest_age) {
  const std::optional<int> threshold = threshold_for(thresholds, requests, updates);
  return threshold ? Advice::from_age(*threshold, newest_age) : Advice(0, Advice::forever);
}

}  // namespace aoi
