#include "solver/law/service.hpp"

namespace aoi {

Service::Service(const Link& link, int watched) {
  if (link.is_geometric()) {
    finishes_.assign(watched + 1, link.rate());
    goes_on_.assign(watched + 1, 1 - link.rate());
    mean_remaining_.assign(watched + 1, link.mean());
    return;
  }
  const std::vector<double>& pmf = link.pmf();
  finishes_.resize(pmf.size());
  goes_on_.resize(pmf.size());
  mean_remaining_.resize(pmf.size());
  double longer = 0;  // summed from the far end, so that a thin tail keeps its digits
  double remaining = 0;
  for (std::size_t elapsed = pmf.size(); elapsed-- > 0;) {
    const double reached = longer + pmf[elapsed];
    finishes_[elapsed] = pmf[elapsed] / reached;
    goes_on_[elapsed] = longer / reached;
    remaining = mean_remaining_[elapsed] = 1 + goes_on_[elapsed] * remaining;
    longer = reached;
  }
}

}  // namespace aoi
