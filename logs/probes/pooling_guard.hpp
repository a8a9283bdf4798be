#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "io/tables/records.hpp"
#include "logs/probes/groups.hpp"

namespace aoi {

// Looks for a field with few values that splits a log's delays or losses into clearly different groups, as the name of
// a metric, a host or a status code may. Such rows should not be pooled.
class PoolingGuard {
 public:
  // Watches the columns that the start of the log has, if `is_free` says that they have no other role.
  PoolingGuard(const Records& records, const std::function<bool(std::size_t)>& is_free);

  // Takes the delay of the current record, or none if it was lost, and its time.
  void add(std::optional<double> ms, std::optional<double> stamp_ms = {});

  // Names the field that splits them best, with its groups and the flags that choose among them. Empty if none does.
  std::string finding() const;

  // Names a field whose values take turns, as those of sources do that report at one rate. Empty if none does.
  std::string field_in_turns() const;

 private:
  struct Field {
    std::size_t column = 0;
    std::vector<ProbeGroup> groups{};
    std::size_t current = 0;
    std::int64_t changes = 0;  // from one value to another
    bool has_many_values = false;
    bool by_presence = false;  // its groups are the rows that fill it and the others, as for the text of an error
  };

  bool is_in_order_of_time() const { return 4 * rows_out_of_time_ < rows_; }
  bool has_spells(const Field& field) const;
  double strength(const Field& field) const;

  const Records& records_;
  std::vector<Field> fields_;
  std::int64_t rows_ = 0;
  bool was_lost_ = false;              // the probe of the previous row
  std::int64_t rows_out_of_time_ = 0;  // whose times lie among those of earlier rows
  double earliest_ms_ = std::numeric_limits<double>::infinity();
  double latest_ms_ = -std::numeric_limits<double>::infinity();
};

}  // namespace aoi
