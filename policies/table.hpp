#pragma once

#include <compare>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "model/state.hpp"
#include "policies/policy.hpp"

namespace aoi {

// A table was asked about a state that it has no row for. The message names the state.
class MissingRow : public InputError {
 public:
  using InputError::InputError;
};

// The chance of sending in each state, kept as runs of equal chances along one age.
// An age or elapsed time above the largest in its column counts as that largest.
class Table {
 public:
  enum class Form {
    reduced,  // runs along newest_age; the other ages are left out
    full,     // runs along the AoI
  };

  // Everything that picks a state, but for the age that the runs follow. Undefined and unused fields are 0.
  struct Key {
    int requests = 0;
    int updates = 0;
    int request_elapsed = 0;
    int update_elapsed = 0;
    int waiting_age = 0;
    int service_age = 0;

    auto operator<=>(const Key&) const = default;
  };

  struct Run {
    int first = 0;  // both ends belong to the run
    int last = 0;
    double send = 0;

    bool operator==(const Run&) const = default;
  };

  using Rows = std::map<Key, std::vector<Run>>;  // runs ascend, and touching runs differ

  explicit Table(Form form = Form::reduced) : form_(form) {}

  // Runs may come in any order, and may repeat. Throws InputError if one contradicts an earlier one.
  void add(const Key& key, Run run);

  Form form() const { return form_; }
  const Rows& rows() const { return rows_; }
  const Key& largest() const { return largest_; }  // column by column
  int largest_age() const { return largest_age_; }

  // Throws MissingRow if the table has no entry for the state.
  Advice advise(const State& state) const;
  std::optional<Thresholds> thresholds() const;
  // Whether it is reduced and has runs for every key. A shortcut past the table must not hide a missing row.
  bool has_every_row() const;

  bool operator==(const Table&) const = default;

 private:
  Form form_;
  Rows rows_;
  Key largest_;
  int largest_age_ = 0;
};

}  // namespace aoi
