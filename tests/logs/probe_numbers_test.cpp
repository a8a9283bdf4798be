// The numbers of probes: how they are written, wrap and begin again.
#include <fmt/format.h>

#include <array>
#include <random>

#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

// Each stretch counts up or down, from its first number to its last.
using Stretches = std::initializer_list<std::pair<int, int>>;

// With a pause, the rows are stamped a second apart, and so many seconds apart between the stretches.
Fit fit_numbered(Stretches stretches, std::optional<int> pause_s = std::nullopt) {
  std::string log = pause_s ? "time_s,seq,rtt_ms\n" : "seq,rtt_ms\n";
  std::int64_t rows = 0;
  int time_s = 0;
  for (const auto& [first, last] : stretches) {
    const int step = first <= last ? 1 : -1;
    for (int number = first; number != last + step; number += step) {
      if (pause_s) log += fmt::format("{},", time_s++);
      log += fmt::format("{},{}\n", number, 5 + rows++ % 7);
    }
    time_s += pause_s.value_or(1) - 1;
  }
  Fit fit = fit_text(log);
  CHECK(fit.samples == rows);
  return fit;
}

std::int64_t lost(Stretches stretches) { return fit_numbered(stretches).lost; }

// An empty warning means that there must be none.
void check_lost(const Fit& fit, std::int64_t expected, std::string_view warning = "") {
  CHECK(fit.lost == expected);
  if (warning.empty()) CHECK_FALSE(contains(doubts(fit), "numbers"));
  if (!warning.empty()) CHECK_CONTAINS(doubts(fit), warning);
}

TEST_CASE("numbers wrap at 8 or 16 bits, but a new run is no wrap") {
  CHECK(lost({{253, 254}, {1, 2}}) == 2);
  CHECK(lost({{65'533, 65'534}, {1, 2}}) == 2);
  CHECK(lost({{1, 254}, {1, 9}}) == 2);
  CHECK(lost({{0, 255}, {0, 250}, {0, 255}, {3, 200}, {40, 50}}) == 5 + 3 + 95);
  CHECK(lost({{240, 254}, {0, 0}, {255, 255}, {1, 9}}) == 0);
  CHECK(lost({{1, 250}, {1, 250}}) == 0);
  CHECK(lost({{0, 255}, {0, 100}, {0, 9}}) == 0);
  CHECK(lost({{0, 255}, {0, 600}}) == 0);
  CHECK(lost({{1, 255}, {1, 255}, {1, 255}, {1, 255}, {1, 255}, {1, 9}}) == 0);
  CHECK(lost({{7, 255}, {2, 254}, {1, 100}, {103, 253}, {3, 255}, {1, 9}}) == 1 + 1 + 2 + 4);
  CHECK(lost({{1, 255}, {1, 255}, {0, 255}, {1, 9}}) == 2);
  check_doubted("seq=253 rtt=10ms\nseq=254 rtt=30ms\nseq=1 rtt=15ms\nseq=2 rtt=25ms\n", "4 / 2 / 20", "without a 0");
  check_doubted("seq,rtt_ms\n2,10\n1,30\n254,15\n253,25\n", "4 / 2 / 20", "without a 0");
}

TEST_CASE("a total of the numbers does not widen the counter") {
  check_doubted("n,seq,rtt_ms\na,253,10\nb,254,30\nc,0,15\nd,1,25\nTotal,508,80\n", "4 / 1 / 20", "1 with a total");
}

TEST_CASE("a counter that skips 0 loses nothing when it wraps") {
  check_lost(fit_numbered({{65'000, 65'535}, {1, 65'535}, {1, 9}}), 0);
  check_lost(fit_numbered({{200, 255}, {1, 255}, {1, 9}}), 0);
  check_lost(fit_numbered({{63'000, 65'535}, {1, 9}}), 0, "counted as lost at 0 of 1 such wrap");
  check_lost(fit_numbered({{1, 255}, {1, 9}}), 0, "counted as lost at 0 of 1 such wrap");
  check_lost(fit_numbered({{0, 255}, {1, 9}}), 1);
}

TEST_CASE("a missing 0 is lost if others are, or if the counter shows a 0 anywhere") {
  check_lost(fit_numbered({{63'000, 64'000}, {64'002, 65'535}, {1, 9}}), 2, "counted as lost at 1 of 1 such wrap");
  check_lost(fit_numbered({{1, 255}, {1, 255}, {1, 255}, {1, 255}, {1, 255}, {0, 9}}), 4, "at 4 of 4 such wraps");
  check_doubted("seq,rtt_ms\n253,\n254,10\n255,30\n1,15\n2,25\n", "4 / 1 / 20", "lost at 0 of 1 such wrap");
}

TEST_CASE("a 0 that is skipped changes neither the places of the losses nor their bursts") {
  const auto log = [](int period, std::string_view summary = "") {
    std::string text;
    for (int probe = 0; probe < 2000; ++probe) {
      if (probe % 100 >= 52 && probe % 100 < 57) continue;  // The third of these outages takes in a wrap.
      text += fmt::format(R"({{"time_s": {}, "seq": {}, "rtt_ms": {}}})", probe, 1 + probe % period, 10 + probe % 7);
      text += "\n";
    }
    return text.append(summary);
  };
  CHECK(fit_text(log(255)).lost == 100);
  CHECK(fit_text(log(255)).loss.each_link == fit_text(log(5000)).loss.each_link);
  CHECK((listed_probes(log(255)) == listed_probes(log(5000))));
  CHECK((listed_polls(log(255)) == listed_polls(log(5000))));
  CHECK(fit_text(log(255, R"({"sent": 2003, "received": 1900})")).lost == 103);
}

TEST_CASE("timestamps tell a wrap from a restart, and without them there is a warning") {
  check_lost(fit_numbered({{0, 255}, {0, 245}, {0, 50}}), 10, "skip 10 at once (row 504)");
  check_lost(fit_numbered({{0, 255}, {0, 200}, {0, 50}}), 0, "go back to 0 (row 459)");
  check_lost(fit_numbered({{65'000, 65'525}, {0, 50}}, 2), 0);
  check_lost(fit_numbered({{65'000, 65'525}, {0, 50}}, 90), 0);
  check_lost(fit_numbered({{0, 251}, {30, 50}}), 34, "skip 34 at once");
  check_lost(fit_numbered({{0, 251}, {30, 50}}, 35), 34);
  check_lost(fit_numbered({{0, 251}, {30, 50}}, 3), 0, "go back to 30");
  check_lost(fit_numbered({{0, 252}, {0, 50}}, 60), 3, "skip 3 at once");
}

TEST_CASE("timestamps show the length of an outage") {
  check_lost(fit_numbered({{1, 500}, {40'001, 40'500}}, 39'501), 39'500);
  check_lost(fit_numbered({{0, 40'500}, {5000, 5100}}, 30'036), 30'035);
  check_lost(fit_numbered({{0, 255}, {20, 50}}, 21 + 512), 20 + 512, "had time to wrap round unseen before row 258");
  check_lost(fit_numbered({{1, 500}, {40'001, 40'500}}, 30), 0, "which is taken for a new run");
  check_lost(fit_numbered({{1, 500}, {601, 700}}, 1), 100, "skip 100 at once");
  check_lost(fit_numbered({{1, 500}, {501, 700}}, 1'000'000), 0);
}

TEST_CASE("a clock that is set back during an outage does not hide it") {
  check_lost(fit_numbered({{1, 400}, {701, 900}}, -36'000), 300, "skip 300 at once (row 402)");
  for (const int pause_s : {-200, -3600})
    check_lost(fit_numbered({{0, 144}, {165, 255}}, pause_s), 20, "the times do not allow for them");
}

TEST_CASE("a repeated number that may be a duplicate or a new run gets a warning") {
  CHECK_CONTAINS(doubts(fit_numbered({{1, 3}, {1, 1}, {4, 9}})), "repeat just before row 6");
  CHECK_CONTAINS(doubts(fit_text("seq,rtt_ms\n1,9\n2,7\n3,8\n4,9\n2,7\n3,8\n")), "repeat just before row 7");
  check_lost(fit_numbered({{1, 3}, {1, 3}, {1, 3}}), 0);
}

TEST_CASE("numbers that begin again below the first are a new run, not late replies") {
  CHECK(lost({{500, 999}, {1, 399}}) == 0);
  CHECK(lost({{3500, 3999}, {2, 100}, {103, 499}}) == 2);
  CHECK_CONTAINS(doubts(fit_numbered({{3500, 4092}, {3, 900}})), "go back to 3 (row 595)");
  CHECK(lost({{540, 545}, {530, 538}, {546, 900}}) == 1);
  check_lost(fit_numbered({{540, 545}, {500, 538}, {546, 900}}), 1);
  check_lost(fit_numbered({{540, 545}, {500, 538}, {547, 900}}), 2);
  check_lost(fit_numbered({{540, 545}, {500, 538}, {543, 900}}), 4, "go back to 500 (row 8)");
  check_lost(fit_numbered({{122, 158}, {1, 48}, {163, 200}}), 114, "37 that count as lost are on the rows of another");
  check_lost(fit_numbered({{500, 800}, {1, 300}}), 0);
  check_lost(fit_numbered({{500, 800}, {300, 499}}), 0);
}

TEST_CASE("a number beyond a wrap goes with whichever end of the run is nearer") {
  check_lost(fit_numbered({{184, 233}, {38, 80}}), 60, "skip 60 at once");
  check_lost(fit_numbered({{60'000, 63'000}, {2500, 2600}}), 5035, "skip 5035 at once");
  check_lost(fit_numbered({{60'000, 60'500}, {20'000, 20'500}}), 0, "go back to 20000");
  check_lost(fit_numbered({{238, 255}, {0, 0}, {238, 255}}), 0);
  check_lost(fit_numbered({{65'400, 65'530}, {131, 700}, {0, 128}}), 136, "129 that count as lost are on the rows");
}

TEST_CASE("a narrow counter that loses half of its probes is seen to count down") {
  std::mt19937_64 random(1);
  std::string log = "seq,rtt_ms\n";
  std::int64_t losses = 0;
  for (int probe = 2000; probe >= 0; --probe) {
    const bool is_lost = probe % 2000 != 0 && random() % 2 == 0;
    losses += is_lost;
    if (!is_lost) log += fmt::format("{},20\n", probe % 256);
  }
  CHECK(fit_text(log).lost == losses);
}

TEST_CASE("a list with its newest row first has no wrap on its way down") {
  for (const int newest : {100, 144, 150, 250, 255, 256, 300}) CHECK(lost({{newest, 1}}) == 0);
  CHECK(lost({{250, 200}, {196, 0}}) == 3);
  CHECK(lost({{2000, 1500}, {1299, 1000}}) == 200);
  CHECK(lost({{100, 0}, {254, 0}, {255, 200}}) == 1);
  check_lost(fit_numbered({{50, 1}, {80, 1}}), 0);
}

TEST_CASE("hosts whose numbers are staggered still count up") {
  std::string log = "host,seq,rtt_ms\n";
  for (int number = 100; number < 4000; ++number) {
    for (int host = 0; host < 3 && number != 200; ++host) log += fmt::format("h{},{},9\n", host, number - host);
  }
  check_lost(fit_text(log), 3);
}

TEST_CASE("a long gap in the numbers is counted, with a warning") {
  const Fit fit = fit_numbered({{1, 500}, {40'001, 40'500}});
  CHECK(fit.lost == 39'500);
  CHECK_CONTAINS(doubts(fit), "skip 39500 at once (row 502)");
  CHECK_CONTAINS(doubts(fit_numbered({{100, 240}, {0, 50}})), "go back to 0");
  CHECK_CONTAINS(doubts(fit_numbered({{64'900, 65'000}, {1, 50}})), "go back to 1");
  CHECK_FALSE(contains(doubts(fit_numbered({{1, 500}, {1501, 2000}})), "skip"));
  check_lost(fit_numbered({{1, 500}, {2501, 3000}}), 2000, "skip 2000 at once");
}

TEST_CASE("a gap that takes a log past its limit is named") {
  const std::string log = "seq,rtt_ms\n1,9\n2,9\n3,9\n4,9\n900000005,9\n900000006,9\n";
  CHECK_CONTAINS(error_of([&] { listed_probes(log); }), "probes; the probes' numbers skip 900000000 at once (row 6)");
  CHECK_CONTAINS(error_of([&] { listed_polls(log); }), "polls; the probes' numbers skip 900000000 at once (row 6)");
}

TEST_CASE("a count of bytes does not number the probes, but a very lossy link's numbers do") {
  std::mt19937_64 random(1);
  std::array<std::string, 2> bytes{"tcp.seq,ip.dst,rtt_ms\n0,a,20\n", "tcp.seq,ip.dst,rtt_ms\n0,a,20\n0,b,20\n"};
  std::string lossy = "seq,rtt_ms\n0,20\n";
  std::int64_t losses = 0;
  for (std::uint64_t row = 0, sent = 1; row < 300; ++row, sent += 40 + random() % 600) {
    bytes[0] += fmt::format("{},a,20\n", sent);
    bytes[1] += fmt::format("{0},a,20\n{0},b,20\n", sent);
    while (random() % 20 != 0) ++losses;
    lossy += fmt::format("{},20\n", static_cast<std::int64_t>(row) + 1 + losses);
  }
  check_doubted(bytes[0], "301 / 0 / 20", "does not count the probes one by one");
  check_doubted(bytes[1], "602 / 0 / 20", "does not count the probes one by one");
  CHECK(fit_text(lossy).lost == losses);

  std::string keep_alives = "tcp.seq,rtt_ms\n";
  for (int row = 0, sent = 1; row < 300; ++row, sent += row % 4 == 0 ? 2 : 31)
    keep_alives += fmt::format("{},20\n", sent);
  check_doubted(keep_alives, "300 / 0 / 20", "does not count the probes one by one");
}

TEST_CASE("a probe's number may be grouped or damaged, and the losses stay the same") {
  check_plain("seq;rtt_ms\n998;30\n999;10\n1.000;25\n1.002;15\n", "4 / 1 / 20");
  check_plain("seq\trtt_ms\n1,000\t30\n1,001\t10\n1,003\t20\n", "3 / 1 / 20");
  check_plain("seq,rtt_ms\n1.000,30.5\n3.000,9.5\n", "2 / 1 / 20");
  check_plain("seq,rtt_ms\n\uFF15,30\n7,10\n", "2 / 1 / 20");
  check_plain("seq,rtt_ms\nNA,30\n6,10\n8,25\nNA,15\n", "4 / 1 / 20");
  check_doubted("seq,rtt_ms\n-,-\n5,30\n7,10\n", "2 / 1 / 20", "1 with no delay (row 2)");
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

TEST_CASE("a loop of single pings shows its losses, and a redirect is none") {
  const auto reply = [](int number) {
    return fmt::format("64 bytes from 192.0.2.1: icmp_seq={} ttl=57 time=20 ms\n", number);
  };
  const std::string failure = "From 192.0.2.9 icmp_seq=1 Destination Host Unreachable\n";
  CHECK(reading(fit_text(reply(1) + failure + failure + reply(1) + reply(1) + failure + reply(1))) == "4 / 3 / 20");
  check_plain(reply(1) + "From 192.0.2.9 icmp_seq=2 Redirect Host(New nexthop: 192.0.2.8)\n" + reply(2), "2 / 0 / 20");
}

TEST_CASE("a probe's number may be a counter, in hexadecimal or signed") {
  for (const char* name : {"counter", "fcnt", "fCnt", "frame_counter"})
    check_plain(fmt::format("{},rtt_ms\n1,30\n3,10\n", name), "2 / 1 / 20");
  check_plain("counter,seq,rtt_ms\n1,1,30\n2,3,10\n", "2 / 1 / 20");
  check_plain("error_counter,rtt_ms\n1,30\n3,10\n", "2 / 0 / 20");
  check_plain("seq,rtt_ms\n0xfd,30\n0xfe,10\n0x00,25\n0x01,15\n", "4 / 1 / 20");
  check_plain("seq=0x0009 rtt_ms=30\nseq=0x000a rtt_ms=10\nseq=0x000c rtt_ms=20\n", "3 / 1 / 20");
  check_plain("err=0x0 rtt_ms=30\nerr=0x107 rtt_ms=0\nerr=0x0000 rtt_ms=10\n", "2 / 1 / 20");
  check_plain("seq,seq_le,rtt_ms\n1,256,30\n2,512,10\n4,1024,25\n5,1280,15\n", "4 / 1 / 20");
  check_plain("seq,rtt_ms\n126,30\n127,10\n-127,25\n-126,15\n", "4 / 1 / 20");
  check_plain("seq,rtt_ms\n-3,30\n-2,10\n0,25\n1,15\n", "4 / 1 / 20");
  check_plain("seq,rtt_ms\n32766,30\n32767,10\n-32767,25\n-32766,15\n", "4 / 1 / 20");
  check_plain("seq=32767 time=30 ms\nseq=-32768 time=10 ms\nseq=-32766 time=20 ms\n", "3 / 1 / 20");
  check_plain("seq,rtt_ms\n1,30\n-1,\n3,10\n", "2 / 1 / 20");

  for (const std::int64_t top : {INT16_MAX, INT32_MAX}) {
    std::string overflowing = "seq,rtt_ms\n";
    for (std::int64_t number = top - 1500; number <= top + 1500; ++number) {
      if (number == top - 100) overflowing += "-999,\n";
      if (number == top - 100 || number == top + 1 || number == top + 700) continue;
      overflowing += fmt::format("{},{}\n", number > top ? number - 2 * (top + 1) : number, 10 + number % 7);
    }
    CHECK(fit_text(overflowing).lost == 3);
  }

  std::string log = "seq,rtt_ms\n";
  for (int number = 0; number < 230; ++number) log += fmt::format("{},{}\n", number, number % 2 == 0 ? 10 : 30);
  check_doubted(log + "14,20\n", "231 / 0 / 20", "go back to 14 (row 232), which is taken for a new run");
}

}  // namespace
}  // namespace aoi::test
