#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "logs/options.hpp"
#include "logs/probes/host_fields.hpp"
#include "logs/selection.hpp"

// Gaps are losses only in a column that counts each host's probes one by one. The first rows usually show whether it
// does. But in a long log that is sorted by a label, they may all be of one label, and their gaps may be the rows of
// the others. So where they leave many numbers out, the log is read further ahead.
namespace aoi {

class CounterCheck {
 public:
  CounterCheck(const Selection& selection, const HostFields& hosts, const FieldOptions& options)
      : selection_(selection), hosts_(hosts), options_(options) {}

  bool runs_through_sources(std::size_t column) const;

  // Returns none if the gaps are losses, or else a warning, which is empty if there are no gaps to speak of.
  std::optional<std::string> objection_to(std::size_t column) const;

 private:
  // The rows are named by their hosts, and by the fields that --where tests.
  struct Rows {
    std::vector<std::string> names{};
    std::vector<std::int64_t> numbers{};

    bool have_one_name() const;
    bool share_a_counter() const;
  };

  Rows read_rows(std::size_t column, std::size_t most, std::size_t bytes) const;
  Rows first_rows(std::size_t column) const;
  Rows rows_ahead(std::size_t column) const;  // none if the first rows are enough, or these explain nothing

  const Selection& selection_;
  const HostFields& hosts_;
  const FieldOptions& options_;
};

}  // namespace aoi
