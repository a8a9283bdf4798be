#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "experiments/sweep/outcome.hpp"

namespace aoi::sweep {

// Finished points, a file each, named by their inputs. Files appear whole or not at all, and two writers of one name
// write the same values, so any number of threads, processes and machines can share the folder without a lock.
class Store {
 public:
  explicit Store(std::filesystem::path folder);  // makes it; throws InputError if it cannot be written

  // None if the point's file is missing or damaged.
  std::optional<PointOutcome> load(const std::string& inputs) const;
  void save(const std::string& inputs, const PointOutcome& outcome) const;  // throws InputError

  // A point of an earlier release that was rechecked, and still stands, keeps its file. An empty one beside it, named
  // for this release, spares later runs the recheck.
  void confirm(const std::string& inputs) const;  // throws InputError
  bool is_confirmed(const std::string& inputs) const;

 private:
  std::filesystem::path path_of(const std::string& inputs) const;
  std::filesystem::path mark_of(const std::string& inputs) const;

  std::filesystem::path folder_;
};

}  // namespace aoi::sweep
