#pragma once

#include <bitset>
#include <cstdint>
#include <map>

namespace aoi {

// A set of probes' numbers. They lie close together, so each takes little more than a bit.
class NumberSet {
 public:
  bool insert(std::int64_t number);  // Returns false if it was there.
  void merge(const NumberSet& other);
  bool contains(std::int64_t number) const;
  std::int64_t count(std::int64_t from, std::int64_t to) const;  // including both
  bool meets(const NumberSet& other) const;

  bool is_empty() const { return size_ == 0; }
  std::int64_t size() const { return size_; }
  std::int64_t lowest() const { return lowest_; }
  std::int64_t highest() const { return highest_; }
  std::int64_t missing() const { return is_empty() ? 0 : highest_ - lowest_ + 1 - size_; }  // between those two
  std::int64_t stretches() const;                                                           // of consecutive numbers

 private:
  static constexpr int block_bits = 9;
  using Block = std::bitset<1 << block_bits>;

  std::map<std::int64_t, Block> blocks_;
  std::int64_t size_ = 0;
  std::int64_t lowest_ = INT64_MAX;
  std::int64_t highest_ = INT64_MIN;
};

struct RunNumbers {
  bool was_answered(std::int64_t probe) const { return listed.contains(probe) && answered.contains(probe); }

  NumberSet listed{};    // on the run's rows
  NumberSet answered{};  // A reply without a number is given one by its place in the run.
};

}  // namespace aoi
