#include "experiments/choose_policy.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "sim/pilot.hpp"
#include "solver/tune.hpp"

namespace aoi {
namespace {

constexpr double longest_time_scale = 1000;  // slots; beyond it the candidates that send most would take minutes

MadePolicy tune_by_simulation(const System& system, const PolicyFamily& family, const SimulateOptions& options) {
  constexpr std::uint64_t own_streams = 0x9E3779B97F4A7C15;
  constexpr double cycles = 10'000;  // about 1% of noise, most of which the common random numbers cancel
  constexpr double most_slots = 2e6;
  constexpr double hopeless_cycle = 100;
  constexpr double effort = 5000;  // gives a grid of some 30 points, and a descent of a few hundred at most
  const SimulateOptions each{.slots = std::llround(std::min(most_slots, cycles * time_scale(system))),
                             .seed = options.seed ^ own_streams,
                             .threads = options.threads,
                             .engine = Engine::packet};
  return tune(system, family, [&](const Policy& policy, double /*to_beat*/) {
    // A candidate whose updates hardly ever land is the dearest to simulate, and never the best.
    const Pace pace = measure_pace(system, policy, std::nullopt);
    if (pace.starves || pace.cycle > hopeless_cycle * time_scale(system)) return Assessment{{}, 0, false, effort};
    const Estimate seen = simulate(system, policy, each);
    return Assessment{{seen.objective, seen.average_aoi}, seen.request_rate, !seen.settled, effort};
  });
}

}  // namespace

MadePolicy choose_policy(const System& system, std::string_view name, const CompareOptions& options) {
  try {
    return make_policy(system, name, options.solve);
  } catch (const LimitError&) {
    const auto family = std::ranges::find(policy_families(), name, &PolicyFamily::name);
    const bool is_tuned = family != policy_families().end() && !family->parameters.empty();
    if (!is_tuned || options.simulate.slots == 0 || time_scale(system) > longest_time_scale) throw;
    return tune_by_simulation(system, *family, options.simulate);
  }
}

}  // namespace aoi
