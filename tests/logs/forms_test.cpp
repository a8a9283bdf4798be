// Each form of log, by its samples, its losses and its mean.
#include <fmt/format.h>

#include "logs/probe_log.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

TEST_CASE("ping reads as its own summary says, in each of its languages") {
  const std::vector<std::pair<std::string, int>> replies{
      {"cs", 8}, {"de", 9},  {"en", 10}, {"es", 7},    {"fi", 8}, {"fr", 9}, {"id", 8}, {"it", 9},    {"ja", 10},
      {"ka", 7}, {"kab", 8}, {"ko", 9},  {"pt_BR", 9}, {"ro", 7}, {"tr", 8}, {"uk", 7}, {"zh_CN", 7}, {"zh_Hant", 6}};
  for (const auto& [language, count] : replies) {
    const std::string log = read_bytes(captured("ping_" + language + ".txt"));
    CAPTURE(log);
    const Fit fit = fit_text(log);
    CHECK(fit.samples == count);
    CHECK(fit.lost == 10 - count);
    CHECK(fit.loss.interval_ms.value() == near(101, 0.02));
    CHECK_FALSE(contains(doubts(fit), "summary"));
    CHECK_FALSE(contains(doubts(fit), "not understood"));
    CHECK(fit_text(log + log).lost == 2 * fit.lost);

    std::string slower = log;
    slower.insert(slower.find('/', slower.rfind(" = ")) + 1, "1");
    CHECK_CONTAINS(doubts(fit_text(slower)), "gives a mean of 1");
  }
}

TEST_CASE("colours are no part of a table, wherever a piece of the file ends") {
  std::string log = "\x1B[32;1mrtt_ms\x1B[0m\n";
  for (int pair = 0; pair < 10'000; ++pair) log += "\x1B[33m10\x1B[0m\x1B[K\n\x1B[33m30\x1B[0m\n";
  CHECK(reading(fit_text(log)) == "20000 / 0 / 20");
}

TEST_CASE("a spread of the delays, or a limit on them, is not the delay") {
  for (const char* name : {"rtt_std_ms", "rtt_var_ms", "rtt_delta_ms", "delay_variation_ms", "latency_threshold_ms"})
    check_plain(fmt::format("n,time_ms,{}\n1,10,2\n2,30,5\n3,20,3\n", name), "3 / 0 / 20");
}

TEST_CASE("other things among the probes are left out, told of, or refused") {
  check_doubted("n,rtt_ms\n1,10\n2,30\n3,20\np95,29\nLoss %,25\n", "3 / 0 / 20", "2 with a total");
  check_doubted("rtt_ms\n10\n30\n20\nAverage\n20\n", "3 / 0 / 20", "1 with a total");
  check_doubted("n,web_ms,router_latency_ms\n1,10,1\n2,30,3\n3,20,2\n", "3 / 0 / 2", "'web_ms' may hold delays too");
  check_doubted("node,rtt_ms\na,10\nb,30\na,20\n", "3 / 0 / 20", "2 hosts are pooled");
  CHECK_CONTAINS(fit_error("seq,rtt_ms\n1,10\n2,30\nseq,rtt_us\n1,10000\n"), "changes the unit");
}

TEST_CASE("the output of real programs") {
  for (const auto& [name, expected] :
       std::vector<std::pair<std::string, std::string>>{{"irtt.txt", "27 / 3 / 41.141"},
                                                        {"irtt.json.gz", "27 / 3 / 41.141"},
                                                        {"irtt_duplicates.txt", "8 / 2 / 20.07"},
                                                        {"irtt_duplicates.json.gz", "7 / 3 / 22.497"},
                                                        {"fping.txt", "29 / 1 / 40.317"},
                                                        {"fping_C.txt", "29 / 1 / 40.655"},
                                                        {"fping_C_and_lines.txt", "7 / 3 / 23.843"},
                                                        {"fping_l.txt", "10 / 2 / 22.35"},
                                                        {"ping_json.jsonl", "9 / 1 / 19.289"},
                                                        {"busybox.txt", "6 / 4 / 20.517"},
                                                        {"arping.txt", "8 / 0 / 20.433"},
                                                        {"httping.txt", "7 / 1 / 79.42"},
                                                        {"oping.txt", "7 / 1 / 21.081"}}) {
    const Fit fit = fit_log(captured(name));
    CHECK(reading(fit) == expected);
    CHECK_MESSAGE((doubts(fit).empty() || contains(doubts(fit), "duplicate reply (")), doubts(fit));
    CHECK_FALSE(contains(doubts(fit), "summary"));
  }
}

TEST_CASE("irtt gives its one-way delays, unless the clocks differ") {
  for (const char* name : {"irtt.txt", "irtt.json.gz"}) {
    const Fit fit = fit_log(captured(name));
    CHECK(fit.reverse.mean() * fit.slot_ms == near(9.728, 1e-3));
    CHECK(fit.forward.mean() * fit.slot_ms == near(31.413, 1e-3));
    CHECK(read_probe_log(captured(name)).interval_ms == near(100, 0.01));
    CHECK(fit_log(captured(name), {.column = name == std::string("irtt.txt") ? "rtt" : "delay.rtt"}).round_trips);
  }
  check_doubted("seq=0 rtt=900µs rd=5ms sd=-4.1ms ipdv=n/a\nseq=2 rtt=1.2s rd=1s sd=200ms ipdv=1ms (LATE)\n",
                "2 / 1 / 600.45", "clocks differ");
}

TEST_CASE("files that are easy to misread") {
  for (const auto& [name, expected] :
       std::vector<std::pair<std::string, std::string>>{{"fping_titled.txt", "3 / 1 / 20"},
                                                        {"tcping.txt", "3 / 1 / 20"},
                                                        {"atlas.json", "2 / 1 / 20"},
                                                        {"lines.jsonl", "3 / 0 / 20.5"},
                                                        {"first_row_lost.csv", "2 / 2 / 13"},
                                                        {"powershell7.csv", "2 / 2 / 20"},
                                                        {"powershell7.txt", "2 / 2 / 20"},
                                                        {"powershell5.txt", "2 / 0 / 20"},
                                                        {"routeros.txt", "2 / 2 / 20"},
                                                        {"huawei.txt", "2 / 2 / 20"},
                                                        {"minus_one.csv", "2 / 2 / 20"},
                                                        {"seq_gap.csv", "3 / 6 / 20"},
                                                        {"linux_fr.txt", "3 / 2 / 20"},
                                                        {"linux_ja.txt", "3 / 2 / 20"},
                                                        {"linux_ka.txt", "3 / 2 / 20"},
                                                        {"host_named_dup.txt", "2 / 0 / 20"},
                                                        {"bad_checksum.txt", "2 / 1 / 20"}}) {
    check_plain(read_bytes(written(name)), expected);
  }
  check_plain(read_bytes(written("indented.json")), "3 / 0 / 20", {.unit = TimeUnit::ns});
  check_doubted(read_bytes(written("below_one.csv")), "3 / 0 / 1", "2 of 3 replies");
  check_doubted(read_bytes(written("total_row.csv")), "3 / 0 / 20", "1 with a total");
  check_doubted(read_bytes(written("glued_replies.txt")), "4 / 0 / 25", "gives a mean of 20 ms");
  check_doubted(read_bytes(written("wireshark.csv")), "4 / 0 / 5510", "only rises",
                {.column = "Time", .unit = TimeUnit::s});
}

TEST_CASE("totals are no samples") {
  for (const std::string log : {
           "host,rtt_ms\ngw,30\ngw,10\ngw,20\nAverage,20\nMax:,30\n",
           "n;rtt_ms\n1;30\n2;10\n3;20\nYhteensä;60\n",
           "n,rtt_ms\n1,30\n2,10\n3,20\n,60\n",
           "rtt_ms,note\n30,\n10,\n20,\n60,Grand Total\n",
       }) {
    check_doubted(log, "3 / 0 / 20", "with a total");
  }
  check_doubted("rtt_ms\n30\n10\n20\n60\n", "4 / 0 / 30", "ends with the sum");
  check_plain("host,rtt_ms\nmax,30\nmax,10\nmax,20\n", "3 / 0 / 20");
}

TEST_CASE("what cannot be right is not passed in silence") {
  check_doubted("value_ms\n64\n64\n64\n", "3 / 0 / 64", "is constant");
  check_doubted("rtt_ms\n30000\n10000\n", "2 / 0 / 20000", "check its unit");
  check_doubted("rtt_ms\n30\n0\n30\n20\n", "4 / 0 / 20", "if 0 stands for a lost probe");
  check_doubted("rtt_ms\n10\n1000\n1000\n30\n", "4 / 0 / 510", "far above the rest");
  check_doubted("avg_rtt_ms\n30\n10\n", "2 / 0 / 20", "summary of several probes");
  check_doubted("seq,rtt_ms\n10,30\n20,10\n30,25\n40,15\n", "4 / 0 / 20", "does not count the probes");
  check_doubted("{\"rtt_ms\": 30}\n{\"rtt_ms\": 10}\n{\"rtt_m\n{\"rtt_ms\": 20}\n", "3 / 0 / 20",
                "1 not understood (row 3)");
  check_doubted("from ::1: icmp_seq=1 time=30 ms\ngarbled 17\nfrom ::1: icmp_seq=2 time=10 ms\n", "2 / 0 / 20",
                "1 not understood (row 2)");
  check_doubted("from ::1: icmp_seq=1 time=20 ms\n9 packets transmitted, 9 received, 0% packet loss\n", "1 / 0 / 20",
                "counts 9 replies, but 1");
}

TEST_CASE("the case of a name does not matter") {
  check_plain("PING,LATENCY,STATUS,BUFFERSIZE\n1,30,Success,32\n2,0,TimedOut,32\n3,10,Success,32\n", "2 / 1 / 20");
  check_plain("ADDRESS,RESPONSETIME,STATUSCODE,BUFFERSIZE\ngw,30,0,32\ngw,,11010,32\ngw,10,0,32\n", "2 / 1 / 20");
  check_plain("LATENCY,UNIT\n30,ms\n10,ms\n", "2 / 0 / 20");
}

TEST_CASE("PowerShell's lists are read as its tables are") {
  for (const char* name : {"powershell_list.txt", "powershell_table.txt", "powershell.csv", "powershell.json"})
    check_plain(read_bytes(captured(name)), "4 / 2 / 20.75");
  check_plain(R"([{"Reply": {"RoundtripTime": 30}, "BufferSize": 32, "Latency": 30},
                  {"Reply": {"RoundtripTime": 10}, "BufferSize": 32, "Latency": 10}])",
              "2 / 0 / 20");
  check_plain(read_bytes(written("test_netconnection.txt")), "2 / 1 / 20");
  check_doubted(read_bytes(written("powershell5_list.txt")), "3 / 1 / 43.333", "'gw from PC', 'web from PC'");
  check_plain(read_bytes(written("powershell5_list.txt")), "2 / 1 / 20", {.host = "gw"});
  check_plain(
      "Ok : True\nRTT : 30 ms\n\nWARNUNG:\u00A0Ping to gw failed\n\nOk : False\nRTT : 0 ms\n\nOk : True\nRTT : 10 ms\n",
      "2 / 1 / 20");
  check_plain("probe 1 latency: 30 ms\nprobe 2 latency: 10 ms\n", "2 / 0 / 20");
  check_plain("seq: 1\nrtt_ms: 30\nseq: 3\nrtt_ms: 10\n", "2 / 1 / 20");
  check_doubted("seq : 1\nrtt : 30 ms\n\nnoise\n\nseq : 2\nrtt : 10 ms\n", "2 / 0 / 20", "1 not understood (row 4)");
  CHECK_CONTAINS(fit_error("\nHop : 1\nLatency : 2\n\nHop : 2\nLatency : 9\n"), "trace of a route");
  CHECK_CONTAINS(fit_error("ComputerName : gw\nRemotePort : 80\nTcpTestSucceeded : True\n"), "a test of a port");
}

TEST_CASE("InfluxDB's line protocol is read, one measurement of it") {
  const std::string telegraf = read_bytes(written("telegraf.txt"));
  check_doubted(telegraf, "4 / 1 / 52.5", "2 hosts are pooled: 'gw', 'web'");
  check_doubted(telegraf, "2 / 1 / 20", "summary of several probes", {.host = "gw"});
  check_plain(
      "link,host=a\\ b rtt_us=30000i,ok=t\nlink,host=a\\ b rtt_us=0i,ok=f\nlink,host=a\\ b rtt_us=10000i,note=\"a, "
      "b\"\n",
      "2 / 1 / 20");
  check_doubted("p,host=a rtt_ms=30 1\np,host=a rtt_m\np,host=a rtt_ms=10 3\n", "2 / 0 / 20",
                "1 not understood (row 2)");
}

TEST_CASE("rows of JSON are named by a list of columns") {
  check_plain(
      R"({"columns":["seq","host","rtt_ms"],"index":[0,1,2],"data":[[1,"gw",30.0],[2,"gw",null],[4,"gw",10.0]]})",
      "2 / 2 / 20");
  check_plain(R"({"results":[{"series":[{"columns":["time","rtt_ms"],"values":[[1,30],[2,10]]}]}]})", "2 / 0 / 20");
}

TEST_CASE("a list beside the delays is not left out in silence") {
  check_doubted(R"({"host": {"0": "a", "1": "b"}, "rtt_ms": {"0": 30, "1": 10}})", "2 / 0 / 20", "2 hosts");
  check_plain(R"({"seq": [1, 3], "rtt_ms": [30, 10]})", "2 / 1 / 20");
  check_doubted(R"({"seq": [1, 3, 7], "rtt_ms": [30, 10]})", "2 / 0 / 20", "not 'seq[]'");
  std::string log = R"({"gw": [)";
  for (int pair = 0; pair < 10'000; ++pair) log += R"({"rtt_ms": 30}, {"rtt_ms": 10}, )";
  check_doubted(log + R"({"rtt_ms": 20}], "web": [{"rtt_ms": 90}]})", "20001 / 0 / 20", "not 'web[].rtt_ms'");
}

TEST_CASE("the mean of the jitter is not the summary's mean") {
  check_plain(R"({"probes": [{"rtt_ms": 30}, {"rtt_ms": 10}],
                  "stats": {"sent": 2, "received": 2, "ipdv_round_trip": {"mean": 7}, "rtt": {"mean": 20}}})",
              "2 / 0 / 20");
}

TEST_CASE("the index of pandas has no heading, and its description is no sample") {
  check_plain("   seq  rtt_ms\n0    5    30.0\n1    6     NaN\n2    7    10.0\n", "2 / 1 / 20");
  check_plain(
      "                  time host  rtt_ms\n0  2025-03-04 10:00:00   gw    30.0\n"
      "1  2025-03-04 10:00:01   gw     NaN\n2  2025-03-04 10:00:02   gw    10.0\n",
      "2 / 1 / 20");
  check_plain("  seq  rtt_ms\n    5    30.0  64\n    6    10.0  64\n", "2 / 0 / 20");
  check_plain("rtt_ms,host,\n30.5,gw,0\n,gw,1\n9.5,gw,2\n", "2 / 1 / 20");
  CHECK_CONTAINS(fit_error("n,rtt_ms,\n1,30,5\n2,9,5\n"), "more cells than the header");
  check_doubted(",rtt_ms\n0,30\n1,10\nmin,10\n25%,15\n50%,20\n75%,25\nmax,30\n", "2 / 0 / 20", "5 with a total");
  check_plain("load,rtt_ms\n25%,30\n50%,10\n", "2 / 0 / 20");
}

TEST_CASE("an object with times for keys is a list") {
  for (
      const char* log :
      {R"({"rtt_ms": {"2025-03-04T10:00:00.000": 30, "2025-03-04T10:00:02.000": null, "2025-03-04T10:00:04.000": 10}})",
       R"({"2025-03-04 10:00:00": {"rtt_ms": 30}, "2025-03-04 10:00:02": {"rtt_ms": null}, "2025-03-04 10:00:04": {"rtt_ms": 10}})"}) {
    check_plain(log, "2 / 1 / 20");
  }
  const std::string hosts = R"({"10:00:00": {"gw": 30, "web": 90}, "10:00:02": {"gw": 10, "web": 70},
                                "10:00:04": {"gw": 25, "web": 95}, "10:00:06": {"gw": 15, "web": 75}})";
  CHECK_CONTAINS(fit_error(hosts), "2 'gw', 3 'web'");
  check_plain(hosts, "4 / 0 / 20", {.column = "gw", .unit = TimeUnit::ms});
  CHECK(read_probe_log(Scratch().write("log", hosts), {.column = "gw", .unit = TimeUnit::ms}).interval_ms ==
        near(2000));
}

TEST_CASE("what is not read is refused as what it is") {
  for (const char* name : {"flood.txt", "fping_cq.txt", "irtt_q.txt"})
    CHECK_CONTAINS(fit_error(read_bytes(captured(name))), "only a summary");
  CHECK_CONTAINS(fit_error(read_bytes(written("ping_quiet.txt"))), "only a summary, of 300 replies");
  CHECK_CONTAINS(fit_error(read_bytes(written("wireshark.csv"))), "list of packets from Wireshark");
  CHECK_CONTAINS(fit_error("<?xml version='1.0'?>\n<log><probe rtt='5'/></log>\n"), "XML or a web page");
  CHECK_CONTAINS(fit_error(read_bytes(captured("nping.txt"))), "output of nping");
  CHECK_CONTAINS(fit_error(read_bytes(captured("tracepath.txt"))), "trace of a route");
  CHECK_CONTAINS(fit_error("[{\"rtt_ms\": 5},\n{\"rtt_ms\""), "row 2: this JSON is cut off");
  CHECK_CONTAINS(fit_error("[{\"rtt_ms\": 5},\n{'rtt_ms': 6}]"), "row 2: this is not valid JSON");
  CHECK_CONTAINS(fit_error(std::string(100, '[')), "nested deeper than the limit of 32");
  CHECK_CONTAINS(fit_error("{\"rtt_ms\": 5, \"a\": \"" + std::string(2 << 20, 'x')), "longer than the limit");

  const std::string packed = read_bytes(captured("irtt.json.gz"));
  CHECK_CONTAINS(fit_error(packed.substr(0, packed.size() - 20)), "gzip file is cut off");
  CHECK_CONTAINS(fit_error(packed.substr(0, packed.size() - 8) + "damaged!"), "gzip file is damaged");
  CHECK(fit_text(packed + packed).samples == 54);
}

TEST_CASE("a log may quote a web page") {
  check_plain("rtt_ms,body\n30,<html><b>busy</b></html>\n10,fine\n", "2 / 0 / 20");
  check_plain("<seq>,<rtt_ms>\n1,30\n2,10\n", "2 / 0 / 20");
  check_plain("<14> seq=1 rtt_ms=30 body=<ok/>\n<14> seq=2 rtt_ms=10 body=<ok/>\n", "2 / 0 / 20");
}

TEST_CASE("--where picks one hop of a route") {
  const std::string route = R"({"dst_addr": "gw", "result": [{"hop": 1, "result": [{"rtt": 2}, {"rtt": 3}]},
                                {"hop": 2, "result": [{"rtt": 30}, {"rtt": 10}, {"rtt": 20}]}]})";
  CHECK_CONTAINS(fit_error(route), "--where can pick one hop");
  const FitOptions one_hop{.fields = {.where = {"hop=2"}}};
  check_plain(route, "3 / 0 / 20", one_hop);
  check_plain("Mtr_Version,Hop,Loss%,Last,Wrst\n1,1,0,2,2\n1,2,0,30,30\n1,1,0,3,3\n1,2,0,10,10\n", "2 / 0 / 20",
              {.column = "Last", .unit = TimeUnit::ms, .fields = one_hop.fields});
}

TEST_CASE("a long list in one line of JSON is read to its end") {
  std::string log = R"({"dst_addr": "gw", "result": [)";
  for (int i = 0; i < 60'000; ++i) log += i % 2 == 0 ? R"({"rtt": 30, "ttl": 60}, )" : R"({"rtt": 10, "ttl": 60}, )";
  CHECK(reading(fit_text(log + R"({"x": "*"}], "sent": 60001, "rcvd": 60000})")) == "60000 / 1 / 20");
}

}  // namespace
}  // namespace aoi::test
