#include "logs/probes/number_set.hpp"

#include <algorithm>

namespace aoi {

bool NumberSet::insert(std::int64_t number) {
  const std::int64_t key = number >> block_bits;
  const bool is_in_last = !is_empty() && key == highest_ >> block_bits;  // as nearly always, which spares a search
  Block& block = is_in_last ? blocks_.rbegin()->second : blocks_[key];
  const std::size_t bit = static_cast<std::size_t>(number) % block.size();
  if (block[bit]) return false;
  block[bit] = true;
  ++size_;
  lowest_ = std::min(lowest_, number);
  highest_ = std::max(highest_, number);
  return true;
}

void NumberSet::merge(const NumberSet& other) {
  for (const auto& [key, added] : other.blocks_) {
    Block& block = blocks_[key];
    size_ += static_cast<std::int64_t>((added & ~block).count());
    block |= added;
  }
  lowest_ = std::min(lowest_, other.lowest_);
  highest_ = std::max(highest_, other.highest_);
}

bool NumberSet::contains(std::int64_t number) const {
  if (number > highest_) return false;
  const auto block = blocks_.find(number >> block_bits);
  return block != blocks_.end() && block->second[static_cast<std::size_t>(number) % block->second.size()];
}

std::int64_t NumberSet::count(std::int64_t from, std::int64_t to) const {
  constexpr std::int64_t size = Block().size();
  std::int64_t count = 0;
  for (auto entry = blocks_.lower_bound(from >> block_bits); entry != blocks_.upper_bound(to >> block_bits); ++entry) {
    const std::int64_t below = std::max<std::int64_t>(from - entry->first * size, 0);
    const std::int64_t above = std::max<std::int64_t>((entry->first + 1) * size - 1 - to, 0);
    count += static_cast<std::int64_t>((entry->second >> below << (below + above)).count());
  }
  return count;
}

bool NumberSet::meets(const NumberSet& other) const {
  return std::ranges::any_of(other.blocks_, [&](const auto& entry) {
    const auto own = blocks_.find(entry.first);
    return own != blocks_.end() && (own->second & entry.second).any();
  });
}

std::int64_t NumberSet::stretches() const {
  std::int64_t starts = 0;
  for (const auto& [key, block] : blocks_) {
    Block follows_one = block << 1;
    if (const auto before = blocks_.find(key - 1); before != blocks_.end())
      follows_one[0] = before->second[block.size() - 1];
    starts += static_cast<std::int64_t>((block & ~follows_one).count());
  }
  return starts;
}

}  // namespace aoi
