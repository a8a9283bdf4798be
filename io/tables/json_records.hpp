#pragma once

#include "io/tables/records.hpp"

namespace aoi {

// The records of JSON or JSON Lines: each member of a list, and each value at the top. The fields of an object within a
// record have names such as "delay.rtt". A record comes after those of its own lists, which show its fields too.
// An object whose keys are numbers or times is a list; a time becomes the field "key". A time before the object on a
// line becomes the field "timestamp".
class JsonRecords final : public Records {
 public:
  static constexpr std::size_t max_depth = 32;

  explicit JsonRecords(TextReader& text);

  void for_each(const std::function<void()>& visit) override;
  void for_each_in_head(const std::function<void()>& visit) override;

 private:
  class Builder;

  // These return false if a head ends before its first record does.
  bool describe_head(std::size_t bytes);
  bool read(TextReader& text, bool is_head, const std::function<void()>& visit);

  bool is_json_lines_ = false;  // If so, a damaged line does not spoil the others.
  bool has_times_ = false;      // before the objects on its lines
  std::int64_t first_line_ = 1;
};

}  // namespace aoi
