// The ways to write one delay or time.
#include <fmt/format.h>

#include "logs/measure.hpp"
#include "logs/probe_log.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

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

TEST_CASE("a delay may be an ISO 8601 duration") {
  check_plain(R"([{"rtt": "P0DT0H0M0.030S"}, {"rtt": null}, {"rtt": "PT0.01S"}])", "2 / 1 / 20");
  check_doubted("n,rtt\n1,PT1M1S\n2,PT1S\n3,PTxS\n", "2 / 0 / 31000", "1 with no number");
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

}  // namespace
}  // namespace aoi::test
