// Needs nothing but the simulator, so that scripts/portability can run it on another processor.
#include "policies/baselines.hpp"
#include "sim/simulate.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {

TEST_CASE("both engines meet the closed form of zero-wait-1") {
  for (const Engine engine : {Engine::packet, Engine::vector}) {
    const Estimate seen =
        simulate(System::geometric(0.4, 0.2), zero_wait_policy(1), {.slots = 2'000'000, .engine = engine});
    CHECK(seen.engine == engine);
    CHECK(seen.std_error < 0.05);
    CHECK(std::abs(seen.average_aoi - 59.0 / 6) < 6 * seen.std_error);
  }
}

}  // namespace aoi::test
