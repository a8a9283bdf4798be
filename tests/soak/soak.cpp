// Holds exact against simulated values on random jobs, and prints each job that fails as a command.
// Usage: soak ROWS [SEED [auto|packet|vector]]
#include <fmt/core.h>

#include <mutex>
#include <span>

#include "base/numbers.hpp"
#include "base/parallel.hpp"
#include "base/words.hpp"
#include "sim/vector/lane_policy.hpp"
#include "tests/soak/cases.hpp"

namespace {

using namespace aoi;

struct Counts {
  int rows = 0;
  int false_alarms = 0;
  int not_judged = 0;
  int not_converged = 0;
  int errors = 0;
};

std::string command_for(const System& system, const CompareOptions& options, const std::string& policy) {
  const Objective& objective = system.objective;
  return fmt::format(
      "aoi compare --reverse {} --forward {} --same-slot {} --penalty {} --request-cost {}{}{} --policy {} "
      "--slots {} --seed {} --engine {}",
      system.reverse.text(), system.forward.text(), to_string(system.same_slot), objective.penalty.text(),
      objective.request_cost, system.cap ? fmt::format(" --cap {}", *system.cap) : "",
      objective.max_rate ? fmt::format(" --max-rate {}", *objective.max_rate) : "", policy, *options.simulate.slots,
      options.simulate.seed, to_string(options.simulate.engine));
}

void run_job(std::uint32_t seed, Engine engine, Counts& counts, std::mutex& mutex) {
  test::SoakCases cases(seed);
  System system = cases.system();
  while (engine == Engine::vector && !vector_engine_accepts(system)) system = cases.system();
  CompareOptions options = cases.options();
  options.simulate.engine = engine;
  const auto note = [&](int& count, std::string_view what, const std::string& policy) {
    ++count;
    fmt::print("{}: {}\n", what, command_for(system, options, policy));
  };
  try {
    const Comparison comparison = compare(system, options);
    const std::lock_guard lock(mutex);
    if (!comparison.converged) note(counts.not_converged, "not converged", join(options.policies, " --policy "));
    for (const ComparedPolicy& row : comparison.policies) {
      ++counts.rows;
      if (!row.agrees) ++counts.not_judged;
      if (row.agrees == false) note(counts.false_alarms, "false alarm", row.asked_as);
    }
  } catch (const std::exception& error) {
    const std::lock_guard lock(mutex);
    note(counts.errors, error.what(), join(options.policies, " --policy "));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  constexpr int rows_per_job = 5;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const std::int64_t jobs = parse_integer(words.at(0), rows_per_job, 5'000'000) / rows_per_job;
  const auto first_seed =
      static_cast<std::uint32_t>(words.size() > 1 ? parse_integer(words[1], 0, 4000) * 1'000'000 : 0);
  const auto engine = static_cast<Engine>(words.size() > 2 ? parse_choice(words[2], {"auto", "packet", "vector"}) : 0);

  Counts counts;
  std::mutex mutex;
  parallel_for(jobs, 0,
               [&](std::size_t job) { run_job(first_seed + static_cast<std::uint32_t>(job), engine, counts, mutex); });
  const double not_judged = 100.0 * counts.not_judged / counts.rows;
  fmt::print("{} rows: {} false alarms, {} not converged, {} errors, {} not judged ({:.2f}%)\n", counts.rows,
             counts.false_alarms, counts.not_converged, counts.errors, counts.not_judged, not_judged);
  return counts.false_alarms + counts.not_converged + counts.errors == 0 && not_judged < 2 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
