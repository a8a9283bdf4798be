#include "policies/baselines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "policies/table_policy.hpp"
#include "policies/wording.hpp"

namespace aoi {
namespace {

using SlotMs = std::optional<double>;

// Send whenever the timer shows its start value.
Advice on_the_beat(const Timer& timer, int now) {
  if (now == timer.start) return {1, timer.period == 1 ? Advice::forever : 1};
  return {0, now < timer.start ? timer.start - now : timer.start + timer.period - now};
}

std::string every(int slots, SlotMs slot_ms) {
  return slots == 1 && !slot_ms ? "every slot" : "every " + duration(slots, slot_ms);
}

Policy coin(std::string name, double chance) {
  return Policy::blind(std::move(name), {}, [chance](const BlindView&) { return Advice(chance, Advice::forever); });
}

}  // namespace

Policy threshold_policy(Thresholds thresholds) {
  std::string name = "threshold";
  for (const auto threshold : thresholds) {
    if (threshold) require_between("a threshold", *threshold, 0, limits::max_age);
    name += threshold ? fmt::format(":{}", *threshold) : ":never";
  }
  return table_policy(name, threshold_table(thresholds));
}

Policy zero_wait_policy(int most_in_flight) {
  require_between("the packets in flight of zero-wait", most_in_flight, 1, 2);
  const auto rule = [=](const SinkView& view) { return Advice(view.unanswered < most_in_flight, Advice::forever); };
  return Policy::at_sink(fmt::format("zero-wait-{}", most_in_flight), {.counts_unanswered = true}, rule)
      .with_words([=](SlotMs) {
        return most_in_flight == 1 ? "request as soon as the last request is answered"
                                   : "request whenever fewer than two requests are unanswered";
      });
}

Policy wait_policy(int least_aoi) {
  const auto rule = [=](const SinkView& view) {
    return view.unanswered > 0 ? Advice(0, Advice::forever) : Advice::from_age(least_aoi, view.aoi);
  };
  return Policy::at_sink(fmt::format("wait-1:{}", least_aoi), {.newest_age = least_aoi, .counts_unanswered = true},
                         rule)
      .with_words([=](SlotMs slot_ms) {
        return "once the last request is answered, request when the AoI reaches " + duration(least_aoi, slot_ms);
      });
}

Policy timeout_policy(int wait, int timeout) {
  const Timer timer{.start = wait, .period = timeout, .restarts_on_delivery = true};
  const auto rule = [timer](const SinkView& view) { return on_the_beat(timer, view.timer); };
  return Policy::at_sink(fmt::format("timeout:{}:{}", wait, timeout), {.timer = timer}, rule)
      .with_words([=](SlotMs slot_ms) {
        const std::string first = wait == 0 ? "request at once" : "wait " + duration(wait, slot_ms) + " and request";
        return fmt::format("after each delivery, {}, then again {} until the next delivery", first,
                           every(timeout, slot_ms));
      });
}

Policy retry_policy(int wait, int timeout) {
  const Timer timer{.start = wait, .period = timeout, .restarts_on_answer = true};
  const auto rule = [timer](const SinkView& view) { return on_the_beat(timer, view.timer); };
  return Policy::at_sink(fmt::format("retry:{}:{}", wait, timeout), {.timer = timer}, rule)
      .with_words([=](SlotMs slot_ms) {
        const std::string next = wait == 0 ? "request at once" : "wait " + duration(wait, slot_ms) + " and request";
        return fmt::format("when the latest request is answered, {}; with no answer after {}, request again", next,
                           duration(timeout, slot_ms));
      });
}

Policy always_policy() {
  return coin("always", 1).with_words([](SlotMs slot_ms) { return "request " + every(1, slot_ms); });
}

Policy periodic_policy(int period) {
  const Timer timer{.period = period};
  const auto rule = [timer](const BlindView& view) { return on_the_beat(timer, view.timer); };
  return Policy::blind(fmt::format("periodic:{}", period), {.timer = timer}, rule).with_words([=](SlotMs slot_ms) {
    return "request " + every(period, slot_ms);
  });
}

Policy random_policy(double chance) {
  if (chance != 0) require_between("the chance of random, unless 0,", chance, limits::min_request_rate, 1);
  return coin(fmt::format("random:{}", chance), chance).with_words([=](SlotMs slot_ms) {
    return fmt::format("{}, request with chance {}", every(1, slot_ms), chance);
  });
}

}  // namespace aoi
