#include "logs/open_records.hpp"

#include <fmt/format.h>

#include <array>

#include "io/tables/json_records.hpp"
#include "io/tables/table_reader.hpp"
#include "logs/lines/block_records.hpp"
#include "logs/lines/influx_records.hpp"
#include "logs/lines/line_records.hpp"

namespace aoi {
namespace {

// Output with times in it that are not those of one path's probes.
struct Stranger {
  std::string_view mark;
  std::string_view second_mark;
  std::string_view what;
};

constexpr std::string_view route = "a trace of a route, whose times are those of different hops";
constexpr std::array strangers{
    Stranger{"\nTcpTestSucceeded ", "\nRemotePort ",
             "a test of a port by Test-NetConnection, which times a ping only if the port fails"},
    Stranger{"\nHop ", "\nLatency ", route},
    Stranger{"traceroute to ", " hops max", route},
    Stranger{"Tracing route to ", " hops", route},
    Stranger{"[LOCALHOST]", "pmtu", route},
    Stranger{"\"hop\":", "\"result\":", route},
    Stranger{"Loss%", "Wrst", "a report of mtr, which has only a summary for each hop"},
    Stranger{"Mtr_Version,", "Wrst", "a report of mtr, which has only a summary for each hop"},
    Stranger{"SENT (", "Nping", "the output of nping, which lists packets and not round trips"},
    Stranger{"Success rate is ", "ICMP Echo", "a ping by Cisco IOS, which gives only a summary"},
    Stranger{"] Interval ", "Transfer", "the output of iperf, which measures throughput"},
    Stranger{"ICMP echo request, id ", " IP ", "a listing of packets, not of round trips"},
    Stranger{"<?xml ", ">", "XML, which is not read"},
    Stranger{"<html", ">", "a web page"},
    Stranger{"<Objs Version=", ">", "XML, which is not read"},
};

void refuse_strangers(const TextReader& text, std::string_view head) {
  for (const auto& [mark, second_mark, what] : strangers) {
    // Beside ping's replies, it is only a part of a longer transcript.
    if (!has(head, mark) || !has(head, second_mark) || has(head, " bytes from ") || has(head, "TTL=")) continue;
    text.fail(fmt::format("this is {}; record the path with ping, fping or irtt, or give a table of delays", what));
  }
}

}  // namespace

std::unique_ptr<Records> open_records(TextReader& text) {
  const std::string_view head = text.head();
  refuse_strangers(text, head);
  if (is_json(head)) return std::make_unique<JsonRecords>(text);
  if (is_line_protocol(head)) return std::make_unique<InfluxRecords>(text);
  if (is_blocks(head)) return std::make_unique<BlockRecords>(text);
  if (is_labelled_lines(head)) return std::make_unique<LineRecords>(text);
  return std::make_unique<TableReader>(text);
}

}  // namespace aoi
