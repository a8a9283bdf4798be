#include "logs/open_records.hpp"

#include <fmt/format.h>

#include <array>

#include "base/words.hpp"
#include "io/tables/json_records.hpp"
#include "io/tables/json_start.hpp"
#include "io/tables/table_reader.hpp"
#include "logs/lines/block_records.hpp"
#include "logs/lines/influx_records.hpp"
#include "logs/lines/line_records.hpp"

// Chooses a reader from the start of a text. The output of programs that give no round trips is refused by name. The
// other forms are tried from the most distinctive to the least, and what is left is read as a table.
namespace aoi {
namespace {

// Two marks identify the output of a program whose times are not one path's round trips.
struct UnsupportedOutput {
  std::string_view mark;
  std::string_view second_mark;
  std::string_view what;
};

constexpr std::string_view route = "a trace of a route, whose times are those of different hops";
constexpr std::array unsupported_outputs{
    UnsupportedOutput{"\nTcpTestSucceeded ", "\nRemotePort ",
                      "a test of a port by Test-NetConnection, which times a ping only if the port fails"},
    UnsupportedOutput{"\nHop ", "\nLatency ", route},
    UnsupportedOutput{"traceroute to ", " hops max", route},
    UnsupportedOutput{"Tracing route to ", " hops", route},
    UnsupportedOutput{"[LOCALHOST]", "pmtu", route},
    UnsupportedOutput{"\"hop\":", "\"result\":", "a trace of a route, of which --where can pick one hop"},
    UnsupportedOutput{"Loss%", "Wrst", "a report of mtr, which has only a summary for each hop"},
    UnsupportedOutput{"SENT (", "Nping", "the output of nping, which lists packets and not round trips"},
    UnsupportedOutput{"Success rate is ", "ICMP Echo", "a ping by Cisco IOS, which gives only a summary"},
    UnsupportedOutput{"] Interval ", "Transfer", "the output of iperf, which measures throughput"},
    UnsupportedOutput{"ICMP echo request, id ", " IP ", "a listing of packets, not of round trips"},
};

void refuse_unsupported(const TextReader& text, std::string_view head) {
  const auto refuse = [&](std::string_view what) {
    text.fail(fmt::format("this is {}; record the path with ping, fping or irtt, or give a table of delays", what));
  };
  // A transcript that also has ping's replies is read for those.
  if (has(head, " bytes from ") || has(head, "TTL=")) return;
  // Only the opening counts, since a table's cells may quote a page.
  const std::string_view opening = trim(head).substr(0, trim(head).find_first_of(" >\n"));
  if (is_listed(lowercase(opening), "<?xml <!doctype <html <objs")) refuse("XML or a web page");
  for (const auto& [mark, second_mark, what] : unsupported_outputs) {
    if (has(head, mark) && has(head, second_mark)) refuse(what);
  }
}

}  // namespace

std::unique_ptr<Records> open_records(TextReader& text, bool selects_rows) {
  const std::string_view head = text.head();
  if (!selects_rows) refuse_unsupported(text, head);
  if (is_json(head)) return std::make_unique<JsonRecords>(text);
  if (is_line_protocol(head)) return std::make_unique<InfluxRecords>(text);
  if (is_blocks(head)) return std::make_unique<BlockRecords>(text);
  if (is_labelled_lines(head)) return std::make_unique<LineRecords>(text);
  return std::make_unique<TableReader>(text);
}

}  // namespace aoi
