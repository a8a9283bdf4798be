#include "model/queue.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"

namespace aoi {
namespace {

// In the order of Queue::Kind.
const std::vector<std::string>& queue_names() {
  static const std::vector<std::string> names{"latest", "none", "fifo", "preempt", "parallel", "pipe"};
  return names;
}

}  // namespace

Queue Queue::fifo(int places) {
  require_between("the places of a fifo queue", places, 0, limits::max_queue_places);
  return places == 0 ? none() : Queue(Kind::fifo, places);
}

Queue Queue::parse(std::string_view text) {
  const auto fields = split(text, ':');
  const auto kind = static_cast<Kind>(parse_choice(fields.front(), queue_names()));
  if (fields.size() != (kind == Kind::fifo ? 2 : 1)) {
    throw InputError(
        fmt::format("expected {}, got {}", kind == Kind::fifo ? "fifo:K" : fields.front(), in_quotes(text)));
  }
  if (kind == Kind::fifo) return fifo(static_cast<int>(parse_integer(fields[1], 0, limits::max_queue_places)));
  return kind == Kind::latest ? Queue() : Queue(kind, 0);
}

std::string Queue::text() const {
  const std::string& name = queue_names()[static_cast<std::size_t>(kind_)];
  return kind_ == Kind::fifo ? fmt::format("{}:{}", name, places_) : name;
}

}  // namespace aoi
