#pragma once

#include <vector>

#include "model/link.hpp"

namespace aoi {

// A link's delay as its hazard rate: the chance of finishing after each elapsed time. A geometric link needs only
// phase 0, but counts up to `watched` for a policy that looks at its elapsed time.
class Service {
 public:
  explicit Service(const Link& link, int watched = 0);

  int phases() const { return static_cast<int>(finishes_.size()); }
  double finishes(int elapsed) const { return finishes_[elapsed]; }
  double goes_on(int elapsed) const { return goes_on_[elapsed]; }
  int after(int elapsed) const { return elapsed + 1 < phases() ? elapsed + 1 : elapsed; }
  double mean_remaining(int elapsed) const { return mean_remaining_[elapsed]; }

 private:
  std::vector<double> finishes_;
  std::vector<double> goes_on_;
  std::vector<double> mean_remaining_;
};

}  // namespace aoi
