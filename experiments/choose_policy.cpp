#include "experiments/choose_policy.hpp"

namespace aoi {

MadePolicy choose_policy(const System& system, std::string_view name, const CompareOptions& options) {
  return make_policy(system, name, options.solve);
}

}  // namespace aoi
