// Logs that invite a wrong reading.
#include <fmt/format.h>

#include <random>

#include "logs/probe_log.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

ProbeLog timed_probes(std::string_view log, const FitOptions& options = {}) {
  return read_probe_log(Scratch().write("log", log), options);
}

TEST_CASE("a column that is chosen by elimination is called a guess") {
  const std::string events =
      "sent,0,200,0\nreceived,0,206,0\nsent,0,200,1\nreceived,0,206,1\nsent,0,200,2\n"
      "received,0,206,2\nsent,0,200,3\nreceived,0,206,3\n";
  check_doubted(events, "8 / 0 / 203", "the column 3 is a guess", {.unit = TimeUnit::ms});
  check_doubted(events, "8 / 0 / 203", "among 2 (starts with '0'), 3", {.unit = TimeUnit::ms});
  check_plain("seq,wait_ms\n1,30\n2,10\n3,20\n", "3 / 0 / 20");
}

TEST_CASE("an error that quotes an address names no host") {
  check_plain("30,,http://192.0.2.9/\n900,Get http://192.0.2.9/: no,http://192.0.2.9/\n10,,http://192.0.2.9/\n",
              "2 / 1 / 20", {.column = "1", .unit = TimeUnit::ms, .fields = {.lost_where = {"2!="}}});
}

TEST_CASE("a field is not taken for what only a word of its name suggests") {
  check_plain("Ping: from the office\n1 30ms a b\n2 10ms a b\n", "2 / 0 / 20");
  check_plain(R"({"rtt_ms": 25, "probes": [{"rtt_ms": 30}, {"rtt_ms": 10}]})", "2 / 0 / 20");
  check_plain("local_address,rtt_ms\npc:50001,30\npc:50002,10\n", "2 / 0 / 20");
  check_plain("resolution_status,rtt_ms\nok,30\nfailed,10\n", "2 / 0 / 20");
}

TEST_CASE("addresses without a heading are hosts, and a count of pings numbers them") {
  check_doubted("192.0.2.7:80,30ms\n192.0.2.8:80,10ms\n", "2 / 0 / 20", "2 hosts are pooled");
  std::string log = "Ping,Latency(ms)\n";
  for (int number = 1; number <= 2000; ++number) log += fmt::format("{},{}\n", number, 10 + number % 3);
  CHECK(fit_text(log + "2002,11\n").lost == 1);
}

TEST_CASE("a duration beside the column that is read is named") {
  check_doubted("elapsed,Latency\n250,30\n210,10\n260,25\n200,15\n", "4 / 0 / 20", "'elapsed' may hold delays too",
                {.unit = TimeUnit::ms});
  check_plain("elapsed,Latency\n1,30\n2,10\n3,25\n4,15\n", "4 / 0 / 20", {.unit = TimeUnit::ms});
}

TEST_CASE("a counter without a name is pointed out, and then shows the losses") {
  std::string log;
  for (const int number : {0, 1, 2, 3, 6, 7, 8, 9, 10, 11, 12, 13}) {
    log += fmt::format("{} {} 0\n", number, number % 2 == 0 ? 30 : 10);
    if (number == 3) log += "3 NaN 1\n";
  }
  FitOptions options{.column = "2", .unit = TimeUnit::ms};
  CHECK_CONTAINS(doubts(fit_text(log, options)), "give --sequence-column 1");
  options.fields.sequence_column = "1";
  CHECK(reading(fit_text(log, options)) == "12 / 2 / 20");
}

TEST_CASE("statistics below a table are no samples") {
  std::string log;
  for (int row = 0; row < 12; ++row) log += fmt::format("{} {}.0 ms\n", row, row % 2 == 0 ? 30 : 10);
  const std::string wider = log + "low\thigh\tmean\t[ms]\n10.0\t30.0\t20.0\n";
  CHECK(reading(fit_text(wider)) == "12 / 0 / 20");
  CHECK(reading(fit_text(wider, {.unit = TimeUnit::ms})) == "12 / 0 / 20");
  check_doubted(log + "low high\n10.0 30.0\n", "12 / 0 / 20", "1 without the unit that the others have");
}

TEST_CASE("words under a name like a delay's are no delays, and a series is picked by its path") {
  const std::string log = R"j({"about": {"Ping (ms)": {"unit_of": "ms"}}, "series": {
      "Ping (ms)": [{"seq": 1, "val": 30}, {"seq": 2, "val": 10}, {"seq": 3, "val": 20}],
      "Upload": [{"val": 8}, {"val": 9}, {"val": 7}]}})j";
  CHECK_CONTAINS(fit_error(log), "3 'series.Ping (ms)[].val'");
  check_plain(log, "3 / 0 / 20", {.column = "series.Ping (ms)[].val", .unit = TimeUnit::ms});
}

TEST_CASE("lists of one length are the columns of a table") {
  const std::string log = R"({"history": {"pingDrop": [0, 1, 0, 0], "pingLatencyMs": [30, 99, 10, 20]}})";
  CHECK_CONTAINS(fit_error(log), "give --lost-where too");
  check_doubted(log, "4 / 0 / 39.75", "give --lost-where 1=VALUE", {.column = "2"});
  check_plain(log, "3 / 1 / 20", {.column = "pingLatencyMs", .fields = {.lost_where = {"pingDrop=1"}}});
}

TEST_CASE("long lists are the columns of a table too, though the start of the text shows only the first") {
  std::vector<int> numbers;
  std::vector<std::string> links;
  for (int number = 1; number <= 60'001; ++number) {
    if (number == 70) continue;
    numbers.push_back(number);
    links.emplace_back(number <= 40'001 ? R"("a")" : R"("b")");
  }
  std::mt19937_64 random(1);
  std::vector<int> delays(numbers.size());
  for (int& ms : delays) ms = 10 + static_cast<int>(random() % 20);
  const std::string log = fmt::format(R"({{"seq": [{}], "link": [{}], "rtt_ms": [{}]}})", join_numbers(numbers, ","),
                                      join(links), join_numbers(delays, ","));
  REQUIRE(log.find("link") > TextReader::head_bytes);
  const Fit fit = fit_text(log);
  CHECK(fit.samples == 60'000);
  CHECK(fit.lost == 1);
  CHECK(fit_text(log, {.fields = {.where = {"link=a"}}}).samples == 40'000);
}

TEST_CASE("a summary is not read in silence for the list before it") {
  for (const int probes : {600, 100'000}) {
    std::mt19937_64 random(1);
    std::vector<int> delays(probes);
    for (int& ms : delays) ms = 10 + static_cast<int>(random() % 20);
    const std::string log = fmt::format(R"({{"samples_ms": [{}], "hours": [{{"rtt_ms": 19}}, {{"rtt_ms": 20}}]}})",
                                        join_numbers(delays, ","));
    const Fit fit = fit_text(log);
    if (log.size() > TextReader::head_bytes) {
      CHECK(fit.samples == probes);
    } else {
      CHECK_CONTAINS(doubts(fit), "'samples_ms' may hold delays too");
    }
  }
}

TEST_CASE("another list of times is no rival if it is as long as that of the probes") {
  check_plain(R"({"probes": [{"rtt_ms": 30}, {"rtt_ms": 10}, {"rtt_ms": 20}], "sleeps_ms": [170, 190, 180]})",
              "3 / 0 / 20");
}

TEST_CASE("a key that is too far into the text is not said to be missing") {
  const std::string log =
      fmt::format(R"({{"sizes": [{}], "rtt_ms": [30, 10]}})", join_numbers(std::vector(100'000, 1500), ","));
  CHECK_CONTAINS(fit_error(log, {.column = "rtt_ms"}), "only the first 256 kB are searched");
  CHECK_FALSE(contains(fit_error(R"({"sizes": [1, 2]})", {.column = "rtt_ms"}), "searched"));
}

TEST_CASE("the index of pandas gives the numbers or the times") {
  const std::vector<int> numbers{0, 1, 2, 5, 6, 7, 8, 9, 10, 11};
  std::vector<std::string> rows;
  std::vector<std::string> keyed;
  std::vector<std::int64_t> times;
  for (const int number : numbers) {
    const int ms = rows.size() % 2 == 0 ? 30 : 10;
    times.push_back(1'700'000'000'000 + 100 * std::ssize(rows));
    rows.push_back(fmt::format("[{}]", ms));
    keyed.push_back(fmt::format(R"("{}": {})", number, ms));
  }
  const auto split = [&](const std::string& index) {
    return fmt::format(R"({{"columns": ["rtt_ms"], "index": [{}], "data": [{}]}})", index, join(rows));
  };
  check_doubted(split(join_numbers(numbers, ",")), "10 / 2 / 20", "the gaps in the index are taken for lost probes");
  CHECK(fit_text(split(join_numbers(numbers, ",")), {.fields = {.sequence_column = "none"}}).lost == 0);
  check_doubted(fmt::format(R"({{"rtt_ms": {{{}}}}})", join(keyed)), "10 / 2 / 20", "the gaps in the index");
  CHECK(timed_probes(split(join_numbers(times, ","))).interval_ms == near(100, 1e-5));
}

TEST_CASE("one-way delays from clocks that differ give their round trips") {
  const FitOptions one_way{.reverse_column = "up_ms", .forward_column = "down_ms"};
  const std::string log = "up_ms,down_ms\n3,27\n-4,14\n-1,21\nNA,NA\n";
  check_doubted(log, "3 / 1 / 20", "each round trip is split evenly", one_way);
  CHECK(fit_text(log, one_way).round_trips);
  check_plain("up_ms,down_ms\n3,27\n-1,21\n4,6\n", "2 / 1 / 20", one_way);
}

TEST_CASE("flags and errors count where only some records have them") {
  std::string duplicated;
  for (int run = 0; run < 4; ++run)
    duplicated +=
        R"({"dst_addr": "gw", "result": [{"rtt": 30}, {"dup": 1, "rtt": 400}, {"rtt": 10}], "sent": 2, "rcvd": 2})"
        "\n";
  CHECK(reading(fit_text(duplicated)) == "8 / 0 / 20");
  check_plain(R"({"dst_addr": "gw", "result": [{"rtt": 30}, {"rtt": 10}], "sent": 2, "rcvd": 2}
{"dst_addr": "gw", "result": [{"error": "sendto failed"}, {"error": "sendto failed"}], "sent": 0, "rcvd": 0})",
              "2 / 2 / 20");
  check_plain("p,url=gw rtt_ms=30,code=0i 1\np,url=gw errors=100,code=2i 2\np,url=gw rtt_ms=10,code=0i 3\n",
              "2 / 1 / 20");
}

TEST_CASE("settings and totals are no lost probes, though they name timeouts or errors") {
  const std::string probes = R"({"ts": 1740787200, "rtt_ms": 30}
{"ts": 1740787201, "rtt_ms": 10}
{"ts": 1740787202, "rtt_ms": 20}
)";
  for (const std::string other : {R"({"ts": 1740787200, "timeout_ms": 1000})", R"({"config": {"timeout": 2}})",
                                  R"({"type": "config", "timeout": 1.0})", R"({"type": "config", "max_errors": 5})",
                                  R"({"probes": 3, "timeouts": 2})"}) {
    CAPTURE(other);
    CHECK(reading(fit_text(join({other, probes}, "\n"))) == "3 / 0 / 20");
    CHECK(reading(fit_text(probes + other)) == "3 / 0 / 20");
  }
}

TEST_CASE("an error of several lines within an aligned table is one loss") {
  const std::string error =
      "Test-Connection : Testing connection to computer 'gw' failed: no resources\nAt line:1 char:1\n"
      "+ Test-Connection gw -Count 4\n    + FullyQualifiedErrorId : TestConnectionException\n";
  const std::string heading =
      "Source        Destination     Bytes    Time(ms)\n------        -----------     -----    --------\n";
  const auto row = [](int ms) { return fmt::format("PC            gw              32       {}\n", ms); };
  check_plain(heading + row(30) + error + " \n" + error + error + row(10), "2 / 3 / 20");
}

TEST_CASE("ping -j is read by name, with its summary's time, and with timestamps") {
  const auto log = [](bool is_stamped) {
    std::string text;
    for (const int number : {1, 2, 4, 5}) {
      const int ms = number % 2 == 0 ? 10 : 30;
      if (is_stamped) text += fmt::format("[{:.3f}] ", 1.7e9 + number + ms / 1e3);
      text += fmt::format(R"j({{"host": "gw (192.0.2.7)", "seq": {}, "ttl": 60, "time": "{}"}})j"
                          "\n",
                          number, ms);
    }
    return text + R"({"host": "gw", "transmitted": 6, "received": 4, "time": 250})"
                  "\n";
  };
  check_plain(log(false), "4 / 2 / 20");
  check_plain(log(true), "4 / 2 / 20");
  CHECK(timed_probes(log(false)).interval_ms == near(50));
  CHECK(timed_probes(log(true)).interval_ms == near(1000, 1e-5));
}

TEST_CASE("the other forms of fping") {
  check_plain("gw (192.0.2.7) : 30.0 - 10.0\n", "2 / 1 / 20");
  check_plain(R"({"vSum": {"host": "gw", "values": [30.0, null, 10.0]}})", "2 / 1 / 20");
  check_plain(
      "gw : [0], 64 bytes, 30.0 ms (30.0 avg, 0% loss), timestamps: Originate=1 Receive=2\n"
      "gw : [2], 64 bytes, 10.0 ms (20.0 avg, 33% loss), timestamps: Originate=3 Receive=4\n",
      "2 / 1 / 20");
  check_doubted(R"({"resp": {"host": "a", "seq": 0, "rtt": 30}}
{"resp": {"host": "b", "seq": 0, "rtt": 10}}
{"timeout": {"host": "a", "seq": 1}}
{"resp": {"host": "b", "seq": 1, "rtt": 20}}
{"timeout": {"host": "b", "seq": 3}}
)",
                "3 / 3 / 20", "2 hosts");
}

TEST_CASE("tags of the line protocol may have escapes and quotes") {
  check_plain("p,rack=19\",url=a\\,b rtt_ms=30 1\np,rack=19\",url=c rtt_ms=90 1\np,rack=19\",url=a\\,b rtt_ms=10 2\n",
              "2 / 0 / 20", {.host = "a,b"});
}

TEST_CASE("a lone column of pandas' time spans is read") {
  check_plain("rtt\n0 days 00:00:00.030000\nNaT\n0 days 00:00:00.010000\n", "2 / 1 / 20");
}

TEST_CASE("zeros and line ends around the members of a gzip file are passed over") {
  const std::string packed = read_bytes(captured("irtt.json.gz"));
  CHECK(fit_text(packed + std::string(100'000, '\0') + packed + "\r\n").samples == 2 * fit_text(packed).samples);
}

TEST_CASE("a run that another has written over has one count of losses") {
  const std::string log =
      "PING 192.0.2.1 (192.0.2.1) 56(84) bytes of data.\n"
      "64 bytes from 192.0.2.1: icmp_seq=1 ttl=55 time=30.0 ms\n"
      "64 bytes from 192.0.2.1: icmp_seq=2 ttl=55 time=464 bytes from 192.0.2.2: icmp_seq=7 ttl=55 time=10.0 ms\n"
      "64 bytes from 192.0.2.2: icmp_seq=8 ttl=55 time=20.0 ms\n"
      "--- 192.0.2.2 ping statistics ---\n8 packets transmitted, 8 received, 0% packet loss, time 7000ms\n";
  check_doubted(log, "3 / 0 / 20", "counts 8 replies");
  CHECK(timed_probes(log).lost == 0);
}

TEST_CASE("a longer time beside the delay is named, and a part of a name makes a guess") {
  const auto lines = [](std::string_view first, std::string_view second) {
    std::string log;
    for (const int ms : {30, 10, 25, 15}) log += fmt::format("{{\"{}\": {}, \"{}\": {}}}\n", first, ms, second, 9 * ms);
    return log;
  };
  check_doubted(lines("latency_ms", "total_ms"), "4 / 0 / 20", "'total_ms' may hold delays too");
  check_doubted(lines("latency_ms", "load_time"), "4 / 0 / 20", "'load_time' may hold delays too");
  check_plain(lines("dns_ms", "latency_ms"), "4 / 0 / 180");
  check_doubted(lines("cpu_time", "took"), "4 / 0 / 20", "'cpu_time' is a guess", {.unit = TimeUnit::ms});
}

TEST_CASE("the index of pandas is not dropped in silence, wherever it stands") {
  const std::vector<int> numbers{0, 1, 2, 5, 6, 7, 8, 9, 10, 11};
  std::vector<std::string> frame;
  std::vector<std::string> series;
  std::vector<std::string> rows;
  for (const int number : numbers) {
    const int ms = rows.size() % 2 == 0 ? 30 : 10;
    frame.push_back(fmt::format(R"("{}": {{"value": {}}})", number, ms));
    series.push_back(fmt::format(R"("{}": {})", number, ms));
    rows.push_back(fmt::format("[{}]", ms));
  }
  for (const std::string& members : {join(frame), join(series)})
    check_doubted('{' + members + '}', "10 / 2 / 20", "the gaps in the index", {.unit = TimeUnit::ms});
  check_doubted(
      fmt::format(R"({{"columns": ["rtt_ms"], "data": [{}], "index": [{}]}})", join(rows), join_numbers(numbers, ",")),
      "10 / 0 / 20", "and not 'index[]' beside it");
}

TEST_CASE("flags and codes may have a decimal point, and a unit may be in wide brackets") {
  check_plain("rtt_ms,lost\n30,0.0\n900,1.0\n10,0.0\n", "2 / 1 / 20");
  check_plain("rtt_ms,ok\n30,1.0\n900,0.0\n10,1.0\n", "2 / 1 / 20");
  check_plain("rtt_ms,status\n30,200.0\n900,503.0\n10,200.0\n", "2 / 1 / 20");
  check_plain("rtt\uFF08ms\uFF09\n30\n10\n", "2 / 0 / 20");
}

}  // namespace
}  // namespace aoi::test
