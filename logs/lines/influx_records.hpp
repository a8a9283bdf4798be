#pragma once

#include "io/tables/records.hpp"

namespace aoi {

// InfluxDB's line protocol: "ping,url=gw rtt_ms=12.5,ttl=57i 1700000000000000000". Tags and fields are alike, the time
// is named timestamp, and each measurement is a list of its own.
class InfluxRecords final : public Records {
 public:
  explicit InfluxRecords(TextReader& text);

  void for_each(const std::function<void()>& visit) override;

 private:
  void read(TextReader& text, const std::function<void()>& visit);
};

// Whether the start of a text is mostly such lines.
bool is_line_protocol(std::string_view head);

}  // namespace aoi
