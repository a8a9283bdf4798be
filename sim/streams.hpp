#pragma once

#include <cstdint>
#include <vector>

namespace aoi {

// Each use of randomness has a stream of its own, so that two policies run with one seed meet the same delays and
// losses. Add new ones at the end, or every seed gives other digits.
enum class Stream : std::uint32_t { reverse, forward, policy, warm_up, lanes, reverse_loss, forward_loss };

// Names the random streams of one replication.
struct Address {
  std::uint64_t seed = 0;
  std::uint32_t replication = 0;

  // Well mixed words with which to start a stream's generator.
  std::vector<std::uint64_t> words(Stream stream, std::size_t count) const;
  std::uint64_t word(Stream stream) const { return words(stream, 1).front(); }
};

}  // namespace aoi
