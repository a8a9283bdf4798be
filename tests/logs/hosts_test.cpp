// Logs of several hosts.
#include <fmt/format.h>

#include <array>

#include "logs/probe_log.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

TEST_CASE("several hosts are named, and one can be picked") {
  const std::string two = read_bytes(written("two_hosts.txt"));
  check_doubted(two, "4 / 0 / 105", "'192.0.2.7', '198.51.100.9'; pick one with --host");
  CHECK(reading(fit_text(two, {.host = "198.51.100.9"})) == "2 / 0 / 200");
  CHECK_CONTAINS(fit_error(two, {.host = "gw"}), "--host: 'gw' is not in the log, which has '192.0.2.7'");
  CHECK_CONTAINS(fit_error("rtt_ms\n5\n", {.host = "gw"}), "names no host");
  check_plain(read_bytes(captured("fping_two.txt")), "5 / 1 / 21.62", {.host = "192.0.2.2"});

  const std::string table = "seq,target,rtt_ms\n1,a,30\n1,b,90\n2,b,70\n3,a,10\n3,b,80\n";
  check_doubted(table, "5 / 1 / 56", "2 hosts");
  check_plain(table, "2 / 1 / 20", {.host = "a"});
  check_plain("seq,target,rtt_ms\n1,a,30\n2,b,90\n3,a,10\n4,b,70\n", "2 / 0 / 20", {.host = "a"});

  const std::string atlas =
      R"([{"dst_addr": "192.0.2.7", "result": [{"rtt": 30}, {"x": "*"}, {"rtt": 10}], "sent": 3, "rcvd": 2, "avg": 20, "prb_id": 11},
                                {"dst_addr": "192.0.2.7", "result": [{"rtt": 90}, {"rtt": 95, "dup": 1}], "sent": 1, "rcvd": 1, "avg": 90, "prb_id": 12}])";
  check_doubted(atlas, "3 / 1 / 43.333", "'192.0.2.7 from 11', '192.0.2.7 from 12'");
  check_plain(atlas, "2 / 1 / 20", {.host = "11"});
}

TEST_CASE("hosts are told apart by a name, a label, a number or an address") {
  for (const auto& [name, one, other] : {std::array{"name", "a", "b"},
                                         {"Link Label", "wifi", "lte"},
                                         {"source", "a", "b"},
                                         {"node_id", "7", "8"},
                                         {"to", "192.0.2.7", "192.0.2.8"}}) {
    const std::string log =
        fmt::format("seq,{0},rtt_ms\n1,{1},30\n1,{2},90\n2,{2},70\n3,{1},10\n3,{2},80\n", name, one, other);
    check_doubted(log, "5 / 1 / 56", "2 hosts are pooled");
    check_plain(log, "2 / 1 / 20", {.host = one});
  }
  check_plain("host,name,rtt_ms\npc,a,30\npc,b,90\npc,a,10\n", "2 / 0 / 20", {.host = "a"});
  const std::string one_counter = "seq,location,rtt_ms\n1,a,30\n2,b,20\n4,a,10\n";
  check_plain(one_counter, "3 / 1 / 20");
  check_doubted(one_counter, "2 / 0 / 20", "of several hosts together", {.host = "a"});
  check_plain("seq=1 link=a rtt=30ms\nseq=2 link=b rtt=20ms\nseq=4 link=a rtt=10ms\n", "3 / 1 / 20");

  std::string named_rows = "name,rtt_ms\n";
  for (int row = 0; row < 30; ++row) named_rows += fmt::format("try{},{}\n", row, row % 2 == 0 ? 10 : 30);
  CHECK_FALSE(contains(doubts(fit_text(named_rows)), "pooled"));
  CHECK(read_probe_log(Scratch().write("log", "name,rtt_ms\ntrial,30\ntrial,10\n")).host == "");
}

TEST_CASE("counters that start apart show each source's losses") {
  for (const char* name : {"host", "sensor"}) {
    std::string log = fmt::format("seq,{},rtt_ms\n", name);
    for (int number = 1; number <= 40; ++number) {
      if (number != 7) log += fmt::format("{},a,{}\n", number, number % 2 == 0 ? 19 : 21);
      if (number % 8 == 0) log += fmt::format("{},b,20\n", 500 + number / 8);
    }
    check_doubted(log, "44 / 1 / 19.977", "2 hosts are pooled: 'a', 'b'");
  }
  const std::string in_spells = "seq,host,rtt_ms\n1,a,30\n3,a,10\n70,b,25\n71,b,15\n";
  check_doubted(in_spells, "4 / 0 / 20", "if each has its own counter, give --sequence-column 1");
  check_doubted(in_spells, "4 / 1 / 20", "2 hosts are pooled", {.fields = {.sequence_column = "seq"}});
  check_doubted("seq,host,rtt_ms\n10,a,30\n700,b,25\n20,a,10\n710,b,15\n30,a,20\n", "5 / 0 / 20", "gaps are not taken");
  const std::string unnamed = "seq,box,rtt_ms\n1,a,30\n70,b,25\n3,a,10\n71,b,15\n4,a,20\n";
  check_doubted(unnamed, "5 / 0 / 20", "if several sources count apart, give --host-column");
  check_doubted(unnamed, "5 / 1 / 20", "2 hosts are pooled", {.fields = {.host_column = "box"}});
}

TEST_CASE("a shared counter makes no losses where it wraps") {
  std::string wrapping = "seq,host,rtt_ms\n";
  for (int row = 0; row < 600; ++row) {
    const int ms = std::array{18, 22, 21, 19}[row % 4];
    wrapping += fmt::format("{},h{},{}\n", row % 256, row % 3, ms);
  }
  for (const char* footer : {"", "Total,,12000\n"})
    check_doubted(wrapping + footer, "600 / 0 / 20", "counts the probes of several hosts together");
}

TEST_CASE("counters that run abreast show the losses of a host that seldom answers") {
  std::string log = "seq,host,rtt_ms\n";
  for (int number = 0; number <= 100; ++number)
    log += fmt::format("{},a,20\n", number) + (number % 10 == 0 ? fmt::format("{},b,20\n", number) : "");
  CHECK(fit_text(log).lost == 90);
  CHECK(fit_text("seq,host,rtt_ms\n1,a,20\n1,b,25\n3,a,20\n5,b,15\n").lost == 4);
}

TEST_CASE("a label on one counter's runs or late replies names no source") {
  std::string runs = "seq,name,rtt_ms\n";
  std::string late = "seq,label,rtt_ms\n";
  for (int row = 0; row < 60; ++row) {
    const int ms = std::array{18, 22, 21, 19}[row % 4];
    runs += fmt::format("{},{},{}\n", 1 + row % 20, row / 20, ms);
    const int shift = row % 15 == 7 ? 1 : row % 15 == 8 ? -1 : 0;
    late += fmt::format("{},{},{}\n", row + shift, shift < 0 ? "behind" : "due", ms);
  }
  check_plain(runs, "60 / 0 / 20");
  check_plain(late, "60 / 0 / 20");
}

TEST_CASE("labels that count their losses apart are named") {
  std::string log = "fcnt,gateway,rtt_ms\n";
  for (int frame = 1; frame <= 60; ++frame) {
    for (int gateway = 0; gateway < 3; ++gateway) {
      if (frame % 5 != gateway) log += fmt::format("{},g{},20\n", frame, gateway);
    }
  }
  CHECK_CONTAINS(doubts(fit_text(log)), "if they are one, give --host-column none");
  CHECK(fit_text(log, {.fields = {.host_column = "none", .sequence_column = "fcnt"}}).lost == 0);
}

TEST_CASE("a dead host may be only the address on failed rows") {
  std::string log = "address,status,rtt_ms\n";
  for (int row = 0; row < 300; ++row) log += row % 10 == 5 ? "0.0.0.0,TimedOut,0\n" : "192.0.2.7,Success,20\n";
  CHECK_CONTAINS(read_probe_log(TextReader("log", log)).not_one_path,
                 "if '0.0.0.0' only marks the failures, give --host-column none");
  const ProbeLog read = read_probe_log(TextReader("log", log), {.fields = {.host_column = "none"}});
  CHECK(read.not_one_path == "");
  CHECK(read.lost == 30);
  CHECK(read.probes[5].lost);
}

TEST_CASE("of JSON with a key for each host, the user picks one") {
  const std::string lists = R"({"gw": [{"rtt_ms": 90}, {"rtt_ms": 70}], "web": [{"rtt_ms": 30}, {"rtt_ms": 10}]})";
  CHECK_CONTAINS(fit_error(lists), "as for several hosts");
  CHECK_CONTAINS(fit_error(lists), "1 'gw[].rtt_ms', 2 'web[].rtt_ms'");
  check_plain(lists, "2 / 0 / 20", {.column = "2"});
  CHECK_CONTAINS(fit_error(R"({"192.0.2.7": [9, 7], "192.0.2.8": [3, 1]})"), "1 '192.0.2.7[]', 2 '192.0.2.8[]'");

  const std::string summed = R"({"gw": {"rtts_ms": [90, 70], "sent": 9, "received": 2},
                                 "web": {"rtts_ms": [30, 10], "sent": 3, "received": 2}})";
  CHECK_CONTAINS(fit_error(summed), "4 'web.rtts_ms[]'");
  check_plain(summed, "2 / 1 / 20", {.column = "4"});
}

TEST_CASE("a host may be picked by either of two fields that name it") {
  const std::string log = "ComputerName,RemoteAddress,rtt_ms\ngw,192.0.2.7,30\nweb,192.0.2.8,90\ngw,192.0.2.7,10\n";
  for (const char* host : {"gw", "192.0.2.7"}) check_plain(log, "2 / 0 / 20", {.host = host});
  CHECK_CONTAINS(fit_error("host,url,rtt_ms\npc,a,30\npc,b,90\n", {.host = "pc"}), "is not in the log");
}

TEST_CASE("fping -e has a line for each host") {
  const std::string log =
      "gw is unreachable\nweb is alive (90.0 ms)\ngw is alive (30.0 ms)\nweb is unreachable\ngw is alive (10.0 ms)\n";
  check_doubted(log, "3 / 2 / 43.333", "2 hosts are pooled");
  check_plain(log, "2 / 1 / 20", {.host = "gw"});
}

}  // namespace
}  // namespace aoi::test
