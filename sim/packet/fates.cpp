#include "sim/packet/fates.hpp"

namespace aoi {

Fates::Fates(const System& system, Direction direction, const Address& address, Recording* recording)
    : direction_(direction),
      recording_(recording),
      delays_(direction == Direction::reverse ? ServiceTimes(system.reverse, address.word(Stream::reverse))
                                              : ServiceTimes(system.forward, address.word(Stream::forward))) {
  const Loss& loss = direction == Direction::reverse ? system.reverse_loss : system.forward_loss;
  if (!loss.loses()) return;
  in_bursts_ = loss.comes_in_bursts();
  const auto seeds = address.words(direction == Direction::reverse ? Stream::reverse_loss : Stream::forward_loss, 2);
  // Independent loss is the chain whose next step is bad with the same chance, whatever the last one was.
  spells_.emplace(in_bursts_ ? loss.to_bad() : loss.share(), in_bursts_ ? loss.to_good() : 1 - loss.share(), seeds[0],
                  seeds[1]);
}

}  // namespace aoi
