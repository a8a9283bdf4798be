#include "logs/probes/overdue_replies.hpp"

#include <algorithm>

namespace aoi {

void OverdueReplies::add(const RunBuilder::Place& place, std::optional<double> ms) {
  constexpr std::size_t most_recent = 256;
  if (!place.was_listed) {
    if (ms) recent_.push_back({place, *ms});
    if (recent_.size() <= most_recent) return;
    slowest_ms_ = std::max(slowest_ms_, recent_.front().ms);
    return recent_.pop_front();
  }
  if (!ms) {
    const auto reply = std::ranges::find_if(
        recent_, [&](const Timely& each) { return each.place.run == place.run && each.place.number == place.number; });
    if (reply == recent_.end()) return;
    ms = reply->ms;
    recent_.erase(reply);
  }
  ++both_;
  both_sum_ms_ += *ms;
}

// Their mean is compared, since a timer's jitter blurs the line between the two kinds.
std::int64_t OverdueReplies::count() const {
  double slowest_ms = slowest_ms_;
  for (const Timely& reply : recent_) slowest_ms = std::max(slowest_ms, reply.ms);
  return both_sum_ms_ > static_cast<double>(both_) * slowest_ms ? both_ : 0;
}

}  // namespace aoi
