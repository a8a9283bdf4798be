#include "sim/packet/environment.hpp"

#include "sim/packet/network.hpp"

namespace aoi {

Environment::Environment(const System& system, const ViewGrid& grid, const Address& address)
    : system_(system), grid_(grid), network_(std::make_unique<Network>(system, grid.silent_policy(), address)) {}

Environment::Environment(Environment&&) noexcept = default;

Environment::~Environment() = default;

double Environment::step(bool send) {
  network_->step_as_told(send);
  return system_.objective.penalty(aoi()) + system_.objective.request_cost * send;
}

std::int64_t Environment::aoi() const {
  const Time age = network_->now() - network_->freshest();
  return system_.cap ? std::min<Time>(age, *system_.cap) : age;
}

ViewNumbers Environment::view() const {
  const Sink& sink = network_->sink();
  const int timer = sink.timer(network_->now());
  if (grid_.sees() == Sees::nothing) return numbers_of(BlindView{timer});
  if (grid_.sees() == Sees::sink) {
    return grid_.blur(
        numbers_of(SinkView{static_cast<int>(std::min<Time>(aoi(), INT32_MAX)), sink.unanswered(), timer}));
  }
  const FullState state = network_->state();
  return grid_.blur(numbers_of(FullView{state, timer, state}));
}

}  // namespace aoi
