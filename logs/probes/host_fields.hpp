#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/tables/records.hpp"

namespace aoi {

// The fields that say to whom a probe went, and from where or over which path.
class HostFields {
 public:
  using Columns = std::vector<std::size_t>;

  // If the user has `named` the column, or none, no other is looked for.
  HostFields(const Records& records, std::size_t delay, const std::optional<Columns>& named,
             std::function<bool(std::size_t)> describes_probes);

  bool consider(std::size_t index);  // Keeps the column if it is named as a host or a source, and says so.
  void settle(const std::optional<std::string>& wanted);  // Call this once the first columns have been considered.
  // A label may change during one run, as the location does on a drive. If one counter runs through all the labels
  // they must be pooled, since each label's probes would otherwise be gaps in the others' numbers.
  void pool_sources();

  std::string host() const;    // of the record; empty if it names none
  std::string sender() const;  // as host(), even if the sources are pooled, unless they are only labels
  void warn_of_unnamed(std::int64_t rows, std::vector<std::string>& warnings) const;

  bool names_targets() const { return !hosts_.empty(); }  // A field like `name` names only paths.
  // Whether the names are only labels, such as a `location`, which need not stand for separate parties.
  bool names_labels() const;
  bool is_pooled() const { return !pooled_.empty(); }
  bool has_sources() const { return !sources_.empty(); }
  bool has_several_hosts() const { return varies(hosts_); }
  bool has_several_sources() const { return varies(sources_); }
  bool is_of_hosts(std::size_t column) const;
  bool includes(std::size_t column) const;
  bool tells_apart_by(std::size_t column) const;
  std::string in_words() const;  // " in the column 'host'", or nothing for a program's own output

 private:
  void find_paths();
  void prefer_field_with(const std::string& wanted);
  bool varies(const Columns& columns) const;

  const Records& records_;
  std::size_t delay_;
  std::function<bool(std::size_t)> describes_probes_;
  bool is_told_;
  bool names_every_row_ = false;  // as a table of several hosts should
  Columns hosts_;                 // the likeliest first
  Columns sources_;
  Columns pooled_;
};

}  // namespace aoi
