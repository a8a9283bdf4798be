#include "logs/assumptions.hpp"

#include <fmt/format.h>

namespace aoi {

std::string links_taken_as(const System& system) {
  const auto words = [](const Queue& queue) {
    return queue.has_server() ? "one server" : "a path on which packets travel side by side";
  };
  if (system.reverse_queue.has_server() == system.forward_queue.has_server()) {
    return fmt::format("each link as {}", words(system.forward_queue));
  }
  return fmt::format("the reverse link as {} and the forward link as {}", words(system.reverse_queue),
                     words(system.forward_queue));
}

std::vector<std::string> assumptions(const Fit& fit, const System& system) {
  return {fit.round_trips ? "the two links are alike, each with half the mean and half the variance of the round trip"
                          : "each link has the delays of its own column, whatever the other took",
          "the model takes " + links_taken_as(system), "delays are independent of each other",
          system.loses() ? "packets are lost as the loss flags say, whatever the log lost"
                         : "no packet is lost, unless --reverse-loss or --forward-loss says so"};
}

std::string loss_flags(const Fit& fit) {
  const Loss& loss = fit.loss.each_link;
  return loss.loses() ? fmt::format("--reverse-loss {0} --forward-loss {0}", loss.text()) : "";
}

std::vector<std::string> log_warnings(const Fit& fit, bool loss_given) {
  constexpr double much_loss = 0.02;
  std::vector<std::string> warnings = fit.warnings;
  if (!loss_given && fit.loss.share > much_loss) {
    warnings.push_back(fmt::format("{:.3g}% of the probes were lost, which raises the real AoI; to model that, give {}",
                                   100 * fit.loss.share, loss_flags(fit)));
  }
  return warnings;
}

}  // namespace aoi
