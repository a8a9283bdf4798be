#pragma once

#include "io/tables/records.hpp"

namespace aoi {

// Records with a line for each field, "Latency : 12", as PowerShell's Format-List prints them. One ends at a blank
// line, or where a name comes again.
class BlockRecords final : public Records {
 public:
  explicit BlockRecords(TextReader& text);

  void for_each(const std::function<void()>& visit) override;

 private:
  void read(TextReader& text, const std::function<void()>& visit);
};

// Whether the start of a text is mostly such lines, with a delay and another field in each record.
bool is_blocks(std::string_view head);

}  // namespace aoi
