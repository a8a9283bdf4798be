// Each form of log, by its samples, its losses and its mean.
#include <fmt/format.h>

#include "logs/measure.hpp"
#include "logs/probe_log.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

std::filesystem::path captured(std::string_view name) { return source_path("tests/fixtures/logs/captured") / name; }
std::filesystem::path written(std::string_view name) { return source_path("tests/fixtures/logs/written") / name; }

std::string reading(const Fit& fit) { return fmt::format("{} / {} / {:.5g}", fit.samples, fit.lost, fit.mean_ms); }

// All but the warnings that any short log gets.
std::string doubts(const Fit& fit) {
  std::vector<std::string> warnings = fit.warnings;
  std::erase_if(warnings, [](const std::string& text) { return contains(text, "too few") || contains(text, "slot"); });
  return join(warnings, "; ");
}

void check_plain(const std::string& log, const std::string& expected, const FitOptions& options = {}) {
  CAPTURE(log);
  const Fit fit = fit_text(log, options);
  CHECK(reading(fit) == expected);
  CHECK(doubts(fit) == "");
}

void check_doubted(const std::string& log, const std::string& expected, std::string_view doubt,
                   const FitOptions& options = {}) {
  CAPTURE(log);
  const Fit fit = fit_text(log, options);
  CHECK(reading(fit) == expected);
  CHECK_CONTAINS(doubts(fit), doubt);
}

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

TEST_CASE("a failed probe is lost, though it records the time that it waited") {
  for (const auto& [name, good, bad] : {std::array{"message", "ok", "request timed out"},
                                        {"status", "200", "504"},
                                        {"http_code", "200", "000"},
                                        {"exit_code", "0", "1"},
                                        {"error", "no error", "reset"},
                                        {"packet_loss", "0%", "100%"},
                                        {"lost", "0", "1"}}) {
    check_plain(fmt::format("n,rtt_ms,{0}\n1,10,{1}\n2,30,{1}\n3,500,{2}\n4,20,{1}\n", name, good, bad), "3 / 1 / 20");
  }
}

TEST_CASE("a count or share of the losses so far does not make later replies lost") {
  check_doubted("n,rtt_ms,lost\n1,10,0\n2,,1\n3,30,1\n4,20,1\n", "3 / 1 / 20", "count of the losses so far");
  check_plain("seq=1 rtt=10ms loss=0%\nseq=3 rtt=30ms loss=33%\nseq=4 rtt=20ms loss=25%\n", "3 / 1 / 20");
}

TEST_CASE("the rarer ways to write a delay, or the lack of one") {
  check_plain("rtt_ms\n10\n30\n\"\"\n20\n", "3 / 1 / 20");
  check_doubted("rtt_ms\n10\n30\n\n20\n\n", "3 / 0 / 20", "1 not understood (row 4)");
  check_plain("n,rtt_ms\n1,10\n2,30\n3,\u2014\n4,20\n", "3 / 1 / 20");
  check_plain("packet_id,rtt_ms\n1,10\n2,30\n4,20\n", "3 / 1 / 20");
  check_plain("n,RTT (0.1 ms)\n1,100\n2,300\n3,200\n", "3 / 0 / 20");
  check_plain("n,rtt\n1,0 days 00:00:00.010\n2,0 days 00:00:00.030\n3,NaT\n4,0 days 00:00:00.020\n", "3 / 1 / 20");
  check_plain("n,Latency\n1,00:00:00.010\n2,00:00:00.030\n3,00:00:00.020\n", "3 / 0 / 20");
  check_doubted("n,rtt_ms\n1,10\n2,30\n3,9999\n4,21\n", "4 / 0 / 2515", "stands for a lost probe");
}

TEST_CASE("other things among the probes are left out, told of, or refused") {
  check_doubted("n,rtt_ms\n1,10\n2,30\n3,20\np95,29\nLoss %,25\n", "3 / 0 / 20", "2 with a total");
  check_doubted("rtt_ms\n10\n30\n20\nAverage\n20\n", "3 / 0 / 20", "1 with a total");
  check_doubted("n,web_ms,router_latency_ms\n1,10,1\n2,30,3\n3,20,2\n", "3 / 0 / 2", "'web_ms' may hold delays too");
  check_doubted("node,rtt_ms\na,10\nb,30\na,20\n", "3 / 0 / 20", "2 hosts are pooled");
  CHECK_CONTAINS(fit_error("seq,rtt_ms\n1,10\n2,30\nseq,rtt_us\n1,10000\n"), "changes the unit");
}

TEST_CASE("measure heeds a failure, several hosts, and columns that run at different paces") {
  const auto measured = [](const char* log) { return measure_log(Scratch().write("log.csv", log)); };
  CHECK(measured("generated,received,status\n0,0.1,ok\n1,1.5,timeout\n2,2.1,ok\n").lost == 1);
  CHECK_CONTAINS(join(measured("host,generated,received\na,0,1\nb,2,3\n").warnings), "several hosts");
  CHECK_CONTAINS(join(measured("generated,received\n0,100\n1,1100\n2,2100\n").warnings), "different units");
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

TEST_CASE("a loss counts however it is written") {
  for (const std::string log : {
           "host,rtt_ms\ngw,Request timed out.\ngw,30\ngw,10\n",
           "rtt_ms\nno reply\n30\n10\n",
           "rtt_ms\n30\n-999\n10\n",
           "rtt_ms\n30\n>1000\n10\n",
           "rtt_ms,success\n30,True\n1000,False\n10,True\n",
           "rtt_ms,lost\n0,1\n30,0\n10,0\n",
           "rtt_ms,error\n30,\n5,no route\n10,\n",
           "rtt_ms;Status\n30;Erfolg\n0;Kaputt\n10;Erfolg\n",
           "#TYPE "
           "Win32_PingStatus\nAddress,BufferSize,ResponseTime,StatusCode,Timeout\ngw,32,0,11010,4000\ngw,32,30,0,"
           "4000\ngw,32,10,0,4000\n",
           "seq,rtt_ms\n65534,30\n0,10\n",
           "seq,rtt_ms\n9,30\n7,10\n",
           "| seq | rtt (ms) |\n|---|---|\n| 1 | 30 |\n| 2 | NA |\n| 3 | 10 |\n",
           "ts=1 seq=1 rtt_ms=30\nts=2 seq=2 error=\"i/o timeout\"\nts=3 seq=3 rtt_ms=10\n",
           "2024-03-01 10:00:00 latency: 30 ms\n2024-03-01 10:00:01 timeout\n2024-03-01 10:00:02 latency: 10 ms\n",
           "{\"rtt_ms\": 30}\n{\"rtt_ms\": NaN}\n{\"rtt_ms\": 10}\n",
           "{\"t\": 1, \"rtt_ms\": 30}\n{\"t\": 2}\n{\"t\": 3, \"rtt_ms\": 10}\n",
           R"({"unit": "ms", "seq": [1, 2, 3], "rtt": [30, null, 10]})",
           R"({"rtt_ms": {"0": 30, "1": null, "2": 10}})",
           R"([{"Ping": 1, "Latency": 30, "Status": 0, "BufferSize": 32, "Reply": {"RoundtripTime": 30}},
               {"Ping": 2, "Latency": 0, "Status": 11010, "BufferSize": 32, "Reply": {"RoundtripTime": 0}},
               {"Ping": 3, "Latency": 10, "Status": 0, "BufferSize": 32, "Reply": {"RoundtripTime": 10}}])",
           R"({"resp": {"host": "gw", "seq": 0, "size": 64, "rtt": 30}}
{"timeout": {"host": "gw", "seq": 1}}
{"resp": {"host": "gw", "seq": 2, "size": 64, "rtt": 10}}
{"summary": {"host": "gw", "xmt": 3, "rcv": 2, "loss": 33, "rttMin": 10, "rttAvg": 20, "rttMax": 30}}
)",
           "ARPING 192.0.2.7\n60 bytes from 02:00:00:00:00:07 (192.0.2.7): index=0 time=30.000 msec\nTimeout\n"
           "60 bytes from 02:00:00:00:00:07 (192.0.2.7): index=1 time=10000.000 usec\n\n"
           "3 packets transmitted, 2 packets received,  33% unanswered (0 extra)\n",
           "ARPING 192.0.2.7 from 192.0.2.1 eth0\nUnicast reply from 192.0.2.7 [02:00:00:00:00:07]  30.000ms\n"
           "Unicast reply from 192.0.2.7 [02:00:00:00:00:07]  10.000ms\nSent 3 probes (1 broadcast(s))\nReceived 2 "
           "response(s)\n",
           "Connected to 192.0.2.7: time=30.00ms protocol=TCP port=80\nConnection timed out\n"
           "Connected to 192.0.2.7: time=10.00ms protocol=TCP port=80\n",
           "seq 0: tcp response from gw (192.0.2.7) [open]  30.0 ms\nseq 1: no response (timeout)\n"
           "seq 2: tcp response from gw (192.0.2.7) [open]  10.0 ms\n",
           "64 Bytes von timeout.example (192.0.2.7): icmp_seq=1 ttl=9 Zeit=30 ms\n64 Bytes von timeout.example "
           "(192.0.2.7): icmp_seq=2 ttl=9 "
           "Zeit=90 ms (FALSCHE PRÜFSUMME!)\n64 Bytes von timeout.example (192.0.2.7): icmp_seq=3 ttl=9 Zeit=10 ms\n",
       }) {
    check_plain(log, "2 / 1 / 20");
  }
}

TEST_CASE("long gaps in ping's numbers are losses, also across their wrap") {
  const auto replies = [](int first, int last) {
    std::string text;
    for (int probe = first; probe <= last; ++probe)
      text += fmt::format("64 bytes from ::1: icmp_seq={} ttl=9 time=5 ms\n", probe % 65'536);
    return text;
  };
  CHECK(fit_text(replies(1, 100) + replies(40'001, 40'100)).lost == 39'900);
  const std::string wrapping = replies(1, 65'000) + replies(67'001, 70'000);
  CHECK(fit_text(wrapping).lost == 2000);
  const Fit fit = fit_text("PING ::1(::1) 56 data bytes\n" + wrapping +
                           "70000 packets transmitted, 68000 received, 2.9% packet loss\n");
  CHECK(reading(fit) == "68000 / 2000 / 5");
  CHECK(fit.source == "round trips from ping");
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

TEST_CASE("a mark among whole numbers is read by their size, and never in silence") {
  check_doubted("n;rtt_us\n1;980\n2;1.200\n3;820\n", "3 / 0 / 1", "is read as 1200;");
  check_doubted("n;rtt_us\n1;980\n2;1,200\n3;820\n", "3 / 0 / 1", "is read as 1200;");
  check_doubted("rtt_ms\n20\n1.150\n30\n", "3 / 0 / 400", "is read as 1150;");
  check_doubted("rtt_ms\n10\n12.500\n9\n", "3 / 0 / 10.5", "is read as 12.5;");
  check_doubted("rtt_ms\n12.250\n500\n12.750\n", "3 / 0 / 175", "is read as 12.25;");
  check_doubted("n;rtt_us\n1;30.000\n2;10.000\n", "2 / 0 / 0.02", "is read as 30;");
  check_doubted("n;rtt_us\n1;30,000\n2;10,000\n", "2 / 0 / 0.02", "is read as 30;");
  check_plain("t;rtt_us\n0,5;980\n1,5;1.200\n2,5;820\n", "3 / 0 / 1");
  check_plain("n;rtt_ms\n1;30.000\n2;-1\n3;10.000\n", "2 / 1 / 20");

  std::string late = "rtt_us\n";
  for (int pair = 0; pair < 600; ++pair) late += "980\n820\n";
  CHECK_CONTAINS(fit_error(late + "1.200\n"), "row 1202: the point in '1.200' may mark decimals or thousands");
  CHECK(reading(fit_text(late + "900.0\n")) == "1201 / 0 / 0.9");

  const Measurement measured =
      measure_log(Scratch().write("log", "sent_ms;received_ms\n100;200\n600;700\n1.100;1.200\n"));
  CHECK(measured.average_aoi == near(350));
  CHECK_CONTAINS(join(measured.warnings), "is read as 1100;");
}

TEST_CASE("numbers wrap at 8 or 16 bits, but a new run is no wrap") {
  const auto lost = [](std::initializer_list<std::pair<int, int>> stretches) {
    std::string log = "seq,rtt_ms\n";
    std::int64_t rows = 0;
    for (const auto& [first, last] : stretches) {
      for (int number = first; number <= last; ++number, ++rows) log += fmt::format("{},5\n", number);
    }
    const Fit fit = fit_text(log);
    CHECK(fit.samples == rows);
    return fit.lost;
  };
  CHECK(lost({{253, 254}, {1, 2}}) == 2);
  CHECK(lost({{65'533, 65'534}, {1, 2}}) == 2);
  CHECK(lost({{1, 254}, {1, 9}}) == 2);
  CHECK(lost({{0, 255}, {0, 250}, {0, 255}, {3, 200}, {40, 50}}) == 5 + 3 + 95);
  CHECK(lost({{240, 254}, {0, 0}, {255, 255}, {1, 9}}) == 0);
  CHECK(lost({{1, 250}, {1, 250}}) == 0);
  CHECK(lost({{0, 255}, {0, 100}, {0, 9}}) == 0);
  CHECK(lost({{0, 255}, {0, 600}}) == 0);
  check_plain("seq=253 rtt=10ms\nseq=254 rtt=30ms\nseq=1 rtt=15ms\nseq=2 rtt=25ms\n", "4 / 2 / 20");
  check_doubted("seq,rtt_ms\n2,10\n1,30\n254,15\n253,25\n", "4 / 0 / 20", "gaps are not taken for losses");
}

TEST_CASE("the case of a name does not matter") {
  check_plain("PING,LATENCY,STATUS,BUFFERSIZE\n1,30,Success,32\n2,0,TimedOut,32\n3,10,Success,32\n", "2 / 1 / 20");
  check_plain("ADDRESS,RESPONSETIME,STATUSCODE,BUFFERSIZE\ngw,30,0,32\ngw,,11010,32\ngw,10,0,32\n", "2 / 1 / 20");
  check_plain("LATENCY,UNIT\n30,ms\n10,ms\n", "2 / 0 / 20");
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
  check_doubted(one_counter, "3 / 1 / 20", "'location' has several values");
  check_doubted(one_counter, "2 / 0 / 20", "of several hosts together", {.host = "a"});
  check_doubted("seq=1 link=a rtt=30ms\nseq=2 link=b rtt=20ms\nseq=4 link=a rtt=10ms\n", "3 / 1 / 20",
                "several values");

  std::string named_rows = "name,rtt_ms\n";
  for (int row = 0; row < 30; ++row) named_rows += fmt::format("try{},{}\n", row, row % 2 == 0 ? 10 : 30);
  CHECK_FALSE(contains(doubts(fit_text(named_rows)), "pooled"));
  CHECK(read_probe_log(Scratch().write("log", "name,rtt_ms\ntrial,30\ntrial,10\n")).host == "");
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

TEST_CASE("a list beside the delays is not left out in silence") {
  check_doubted(R"({"host": {"0": "a", "1": "b"}, "rtt_ms": {"0": 30, "1": 10}})", "2 / 0 / 20", "not 'host[]'");
  check_doubted(R"({"seq": [1, 3], "rtt_ms": [30, 10]})", "2 / 0 / 20", "not 'seq[]'");
  std::string log = R"({"gw": [)";
  for (int pair = 0; pair < 10'000; ++pair) log += R"({"rtt_ms": 30}, {"rtt_ms": 10}, )";
  check_doubted(log + R"({"rtt_ms": 20}], "web": [{"rtt_ms": 90}]})", "20001 / 0 / 20", "not 'web[].rtt_ms'");
}

TEST_CASE("a probe's number may be grouped or damaged, and the losses stay the same") {
  check_plain("seq;rtt_ms\n998;30\n999;10\n1.000;25\n1.002;15\n", "4 / 1 / 20");
  check_plain("seq\trtt_ms\n1,000\t30\n1,001\t10\n1,003\t20\n", "3 / 1 / 20");
  check_plain("seq,rtt_ms\n1.000,30.5\n3.000,9.5\n", "2 / 1 / 20");
  check_plain("seq,rtt_ms\n\uFF15,30\n7,10\n", "2 / 1 / 20");
  check_plain("seq,rtt_ms\nNA,30\n6,10\n8,25\nNA,15\n", "4 / 1 / 20");
  check_doubted("seq,rtt_ms\n-,-\n5,30\n7,10\n", "2 / 1 / 20", "1 with no delay (row 2)");
}

TEST_CASE("the mean of the jitter is not the summary's mean") {
  check_plain(R"({"probes": [{"rtt_ms": 30}, {"rtt_ms": 10}],
                  "stats": {"sent": 2, "received": 2, "ipdv_round_trip": {"mean": 7}, "rtt": {"mean": 20}}})",
              "2 / 0 / 20");
}

TEST_CASE("a labelled time may have thousands, or a decimal comma") {
  const auto lines = [](std::string_view label, std::initializer_list<std::string_view> times) {
    std::string log;
    int number = 0;
    for (const std::string_view time : times) log += fmt::format("seq={} {}={}\n", ++number, label, time);
    return log;
  };
  check_doubted(lines("rtt", {"500 ms", "1,700 ms", "800 ms"}), "3 / 0 / 1000", "is read as 1700;");
  check_doubted(lines("rtt", {"500 ms", "1.700 ms", "800 ms"}), "3 / 0 / 1000", "is read as 1700;");
  check_plain(lines("time", {"500.00 ms", "1,700.00 ms", "800.00 ms"}), "3 / 0 / 1000");
  check_plain(lines("time", {"500,0 ms", "1.700,0 ms", "800,0 ms"}), "3 / 0 / 1000");
  check_plain(lines("time", {"0,500 ms", "1,700 ms", "0,800 ms"}), "3 / 0 / 1");
  check_doubted(lines("time", {"1,500 ms", "2,500 ms"}), "2 / 0 / 2", "is read as 1.5;");
  check_plain(lines("rtt", {"500ms", "1.700s", "800ms"}), "3 / 0 / 1000");
  check_plain(lines("rtt_ms", {"0,5", "1,700", "0,8"}), "3 / 0 / 1");
  check_doubted("latency: 500 ms\nlatency: 1,700 ms\nlatency: 800 ms\n", "3 / 0 / 1000", "is read as 1700;");
  check_plain("latency: 500.0 ms\nlatency: 1,700.0 ms\nlatency: 800.0 ms\n", "3 / 0 / 1000");
  check_plain("seq : 1\nrtt_ms : 0,3\n\nseq : 2\nrtt_ms : 1,700\n", "2 / 0 / 1");

  std::string late;
  for (int pair = 0; pair < 6000; ++pair) late += "latency: 900 ms\nlatency: 800 ms\n";
  CHECK_CONTAINS(fit_error(late + "latency: 1,700 ms\n"), "may mark decimals or thousands");
  CHECK(reading(fit_text(late + "latency: 1.700 s\n")) == "12001 / 0 / 850.07");
}

TEST_CASE("a short run may begin again after its first probe was lost") {
  check_plain("seq,rtt_ms\n1,10\n2,30\n3,20\n1,\n2,25\n3,15\n1,30\n2,10\n3,20\n", "8 / 1 / 20");
  check_plain("seq,rtt_ms\n1,\n1,\n1,20\n", "1 / 2 / 20");
  check_plain("seq=0 timeout\nseq=0 rtt=30 ms\nseq=0 rtt=10 ms\n", "2 / 1 / 20");
  const std::string lost = "gw : [0], timed out (NaN avg, 100% loss)\n";
  const std::string first = "gw : [0], 64 bytes, 10.0 ms (10.0 avg, 0% loss)\n";
  const std::string second = "gw : [1], 64 bytes, 30.0 ms (20.0 avg, 0% loss)\n";
  check_plain(first + lost + first, "2 / 1 / 10");
  check_plain(lost + second + first + second + first, "4 / 1 / 20");
  check_plain("Request timeout for icmp_seq 0\n64 bytes from ::1: icmp_seq=0 ttl=9 time=1500 ms\n", "1 / 0 / 1500");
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

TEST_CASE("a loss of 100 percent, or a delay of false, is a lost probe") {
  for (const char* name : {"packet_loss", "loss_pct", "Loss %"}) {
    check_plain(fmt::format("rtt_ms,{}\n500,100\n30,0\n0,100.0\n10,20\n", name), "2 / 2 / 20");
  }
  check_plain("rtt_ms,path_loss\n30,100\n10,97\n", "2 / 0 / 20");
  check_plain("rtt_ms,lost\n30,99\n,100\n10,100\n", "2 / 1 / 20");
  check_plain("{\"rtt_ms\": false}\n{\"rtt_ms\": 30}\n{\"rtt_ms\": 10}\n", "2 / 1 / 20");
}

TEST_CASE("a delay may be an ISO 8601 duration") {
  check_plain(R"([{"rtt": "P0DT0H0M0.030S"}, {"rtt": null}, {"rtt": "PT0.01S"}])", "2 / 1 / 20");
  check_doubted("n,rtt\n1,PT1M1S\n2,PT1S\n3,PTxS\n", "2 / 0 / 31000", "1 with no number");
}

TEST_CASE("a probe's number may be a counter, in hexadecimal or signed") {
  for (const char* name : {"counter", "fcnt", "fCnt", "frame_counter"})
    check_plain(fmt::format("{},rtt_ms\n1,30\n3,10\n", name), "2 / 1 / 20");
  check_plain("counter,seq,rtt_ms\n1,1,30\n2,3,10\n", "2 / 1 / 20");
  check_plain("error_counter,rtt_ms\n1,30\n3,10\n", "2 / 0 / 20");
  check_plain("seq,rtt_ms\n0xfd,30\n0xfe,10\n0x00,25\n0x01,15\n", "4 / 1 / 20");
  check_plain("seq,rtt_ms\n126,30\n127,10\n-127,25\n-126,15\n", "4 / 1 / 20");
  check_plain("seq,rtt_ms\n-3,30\n-2,10\n0,25\n1,15\n", "4 / 1 / 20");
  check_plain("seq,rtt_ms\n32766,30\n32767,10\n-32767,25\n-32766,15\n", "4 / 1 / 20");
  check_plain("seq,rtt_ms\n1,30\n-1,\n3,10\n", "2 / 1 / 20");

  std::string log = "seq,rtt_ms\n";
  for (int number = 0; number < 230; ++number) log += fmt::format("{},{}\n", number, number % 2 == 0 ? 10 : 30);
  check_doubted(log + "14,20\n", "231 / 0 / 20", "go back to 14 (row 232), which is taken for a new run");
}

TEST_CASE("the fields of a point may have a line each") {
  const std::string log =
      "p,url=a rtt_ms=30 1\np,url=a rtt_ms=10 3\np,url=a percent_packet_loss=0 1\np,url=a percent_packet_loss=100 2\n"
      "p,url=a percent_packet_loss=0 3\np,url=a ok=t 1\np,url=a ok=f 2\np,url=a ok=t 3\n";
  check_doubted(log, "2 / 1 / 20", "losses are counted from 'percent_packet_loss'");
  check_doubted("p,url=a ok=f 1\np,url=a ok=t 2\np,url=a rtt_ms=30 2\np,url=a ok=t 3\np,url=a rtt_ms=10 3\n",
                "2 / 1 / 20", "from 'ok'");
  check_plain("p,url=a rtt_ms=30 1\np,url=a lost=t 2\np,url=a error=\"reset\" 3\np,url=a rtt_ms=10 4\n", "2 / 2 / 20");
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

TEST_CASE("what is not read is refused as what it is") {
  for (const char* name : {"flood.txt", "fping_cq.txt", "irtt_q.txt"})
    CHECK_CONTAINS(fit_error(read_bytes(captured(name))), "only a summary");
  CHECK_CONTAINS(fit_error(read_bytes(written("ping_quiet.txt"))), "only a summary, of 300 replies");
  CHECK_CONTAINS(fit_error(read_bytes(written("wireshark.csv"))), "list of packets from Wireshark");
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

TEST_CASE("a long list in one line of JSON is read to its end") {
  std::string log = R"({"dst_addr": "gw", "result": [)";
  for (int i = 0; i < 60'000; ++i) log += i % 2 == 0 ? R"({"rtt": 30, "ttl": 60}, )" : R"({"rtt": 10, "ttl": 60}, )";
  CHECK(reading(fit_text(log + R"({"x": "*"}], "sent": 60001, "rcvd": 60000})")) == "60000 / 1 / 20");
}

TEST_CASE("a table's clock may run backwards, pass midnight, or have dates in any form") {
  for (const std::string log :
       {"time,rtt_ms\n23:59:56,1\n23:59:58,2\n00:00:00,4\n00:00:02,3\n",
        "time,rtt_ms\n3/4/2025 12:59:56 PM,1\n3/4/2025 12:59:58 PM,2\n3/4/2025 1:00:00 PM,4\n3/4/2025 1:00:02 PM,3\n",
        "time_s,rtt_ms\n6,3\n4,4\n2,2\n0,1\n"}) {
    const ProbeLog probes = read_probe_log(Scratch().write("log", log));
    CHECK(probes.interval_ms == near(2000, 1e-3));
    CHECK(probes.probes.front().round_trip_ms() == 1);
  }
}

TEST_CASE("measure reads times of day, JSON, and times since 1970 in two units") {
  CHECK(measure_log(written("measure_time_of_day.csv")).average_aoi == near(0.52));
  const Measurement mixed = measure_log(written("measure_mixed_units.csv"));
  CHECK(mixed.average_aoi == near(520));
  CHECK_CONTAINS(join(mixed.warnings), "'sent' is in seconds since 1970 and 'received' in ms");
  const auto measure = [](std::string_view log) { return measure_log(Scratch().write("log", log)); };
  CHECK(measure("sent,received\n23:59:59.9,00:00:00.1\n00:00:00.9,00:00:01.1\n").average_aoi == near(0.7));
  CHECK(measure("{\"sent\": 0, \"received\": 1}\n{\"sent\": 2, \"received\": 3}\n").average_aoi == 2);
  CHECK_CONTAINS(join(measure("sent_ms,received_ms\n1700000000,1700000001\n1700000002,1700000003\n").warnings),
                 "they are in seconds");
  CHECK_CONTAINS(error_of([&] { measure("n,sent,received\n1,3/4/2025 10:00:00,3/4/2025 10:00:01\n"); }),
                 "in several ways");
}

}  // namespace
}  // namespace aoi::test
