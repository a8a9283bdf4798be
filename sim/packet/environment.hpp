#pragma once

#include <cstdint>
#include <memory>

#include "model/system.hpp"
#include "policies/view_grid.hpp"
#include "sim/streams.hpp"

namespace aoi {

class Network;

// The packet engine one slot at a time, for an agent that decides outside it. At the same address it meets the same
// delays and losses as a trace does.
class Environment {
 public:
  // The system and the grid must outlive it.
  Environment(const System& system, const ViewGrid& grid, const Address& address);
  Environment(Environment&&) noexcept;
  ~Environment();

  // Runs one slot, and gives its cost: the penalty of the AoI after it, and the cost of the request.
  double step(bool send);

  ViewNumbers view() const;  // what a policy with the grid's memory sees now
  std::int64_t aoi() const;

 private:
  const System& system_;
  const ViewGrid& grid_;
  std::unique_ptr<Network> network_;
};

}  // namespace aoi
