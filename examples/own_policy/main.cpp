// Defines a policy that the sink can run, and holds it against the optimum.
#include <aoi/aoi.hpp>
#include <iostream>

int main() try {
  // Request when all is answered, and keep requesting while the AoI is 8 slots or more.
  const aoi::Policy impatient =
      aoi::Policy::at_sink("impatient", {.older_ages = 8, .counts_unanswered = true},
                           [](const aoi::SinkView& view) { return view.unanswered == 0 || view.aoi >= 8; });

  const aoi::System system = aoi::System::geometric(0.4, 0.2);
  const aoi::Comparison comparison = aoi::compare(system, {.policies = {"optimal"}, .own_policies = {impatient}});
  for (const aoi::ComparedPolicy& row : comparison.policies) {
    std::cout << row.policy.name() << ": exact " << row.exact.average_aoi << ", simulated "
              << row.simulated->average_aoi << ", " << 100 * *row.above_optimum << "% above the optimum\n";
  }
  return comparison.agrees() == true ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
