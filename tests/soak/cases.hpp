#pragma once

#include <fmt/core.h>

#include <cmath>
#include <string>
#include <vector>

#include "experiments/compare.hpp"
#include "tests/support/random_systems.hpp"

namespace aoi::test {

// Random jobs that lean towards what is hard to simulate: rare delays, fixed beats, and long timers and thresholds.
class SoakCases {
 public:
  explicit SoakCases(std::uint32_t seed) : random_(seed) {}

  System system() {
    System system{link(), link(), std::nullopt, random_.same_slot()};
    if (one_in(4)) system.reverse = random_.geometric(), system.forward = random_.geometric();
    if (one_in(2)) system.objective = random_.objective();
    if (one_in(20)) system.objective.penalty = Penalty::power(random_.between(3, 6));
    if (one_in(20)) system.objective.penalty = Penalty::deadline(random_.between(11, 80));
    if (one_in(8)) system.objective.max_rate = random_.between(2, 40) / 100.0;
    if (one_in(5)) system.cap = random_.between(3, 40);
    return system;
  }

  CompareOptions options() {
    CompareOptions options{.policies = {"optimal"}};
    while (options.policies.size() < 5) options.policies.push_back(policy());
    options.simulate = {.slots = one_in(10) ? 2'000'000 : 100'000 * random_.between(1, 4),
                        .seed = static_cast<std::uint64_t>(random_.between(1, 1'000'000)),
                        .threads = 1};
    return options;
  }

 private:
  bool one_in(int count) { return random_.between(1, count) == 1; }
  int slots(int least) {
    return one_in(8) ? random_.between(least, one_in(3) ? 3000 : 100) : random_.between(least, 12);
  }

  Link nearly_fixed() {
    std::vector<double> chances(random_.between(2, one_in(4) ? 30 : 7));
    const int last = static_cast<int>(chances.size()) - 1;
    double rest = 1;
    for (int rare = random_.between(1, 2); rare > 0; --rare) {
      const double chance = std::pow(10.0, -random_.between(2, 7));
      chances[random_.between(0, last)] += chance;
      rest -= chance;
    }
    chances[random_.between(0, std::min(last, 5))] += rest;
    return Link::from_pmf(chances);
  }

  Link link() {
    switch (random_.between(0, 5)) {
      case 0: return random_.geometric();
      case 1: return Link::fixed(random_.between(1, 8));
      case 2: return nearly_fixed();
      case 3: return Link::lognormal(random_.between(1, 4), random_.between(1, 5) / 10.0);
      default: return random_.bounded(9);
    }
  }

  std::string policy() {
    const auto age = [&] { return one_in(8) ? "never" : std::to_string(slots(0)); };
    const std::vector<std::string> plain{"two-packet", "one-packet", "zero-wait-1", "zero-wait-2", "always"};
    switch (random_.between(0, 7)) {
      case 0: return join_with("threshold", {age(), age(), age()});
      case 1: return fmt::format("wait-1:{}", slots(0));
      case 2: return fmt::format("periodic:{}", slots(1));
      case 3: return fmt::format("random:{}", random_.between(1, 100) / 100.0);
      case 4:
      case 5: return join_with("timeout", {std::to_string(slots(0)), std::to_string(slots(1))});
      default: return plain[random_.between(0, 4)];
    }
  }

  // Braces fix the order of the draws, which a call's arguments leave open.
  static std::string join_with(std::string name, const std::vector<std::string>& values) {
    for (const std::string& value : values) name += ":" + value;
    return name;
  }

  RandomSystems random_;
};

}  // namespace aoi::test
