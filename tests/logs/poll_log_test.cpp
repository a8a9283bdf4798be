// Logs of several sources on one clock.
#include "logs/poll_log.hpp"

#include <fmt/format.h>

#include <cmath>

#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

// Each source's name, and each of its polls as sent+round trip/age.
std::string polls_of(std::string_view text, const FitOptions& options = {}) {
  const PollLog log = read_poll_log(Scratch().write("log", text), options);
  std::vector<std::string> parts = log.warnings;
  for (const PolledSource& source : log.sources) {
    std::string& part = parts.emplace_back(source.name + ":");
    for (const auto& [sent, round_trip, age] : source.polls) {
      part += fmt::format(" {:.0f}+{}", sent, std::isnan(round_trip) ? "lost" : fmt::format("{:.0f}", round_trip));
      if (!std::isnan(age)) part += fmt::format("/{:.0f}", age);
    }
  }
  return join(parts, "; ");
}

TEST_CASE("a bus's log gives each source's polls, with the ages of their values") {
  CHECK(polls_of("source,sent,received,generated\n7,1.00,1.03,1.02\n2,1.03,,\n7,1.28,1.30,1.285\n2,1.30,,\n",
                 {.unit = TimeUnit::s}) == "7: 0+30/10 280+20/15; 2: 30+lost 300+lost");
  CHECK(polls_of("source,sent (s),received (s)\n'-x,1800000000.100000,\npump,1800000000.000000,1800000000.040000\n") ==
        "-x: 100+lost; pump: 0+40");
}

TEST_CASE("polls may go out together, and a row is never given to another source in silence") {
  CHECK(polls_of("source,sent_s,received_s\nEU,0,0.01\nNA,0,0.02\nAS,0,0.03\nEU,1,1.01\nNA,1,\nAS,1,1.03\n") ==
        "EU: 0+10 1000+10; NA: 0+20 1000+lost; AS: 0+30 1000+30");
  CHECK_CONTAINS(polls_of("source,sent_s,received_s\na,0.1,0.2\nb,0.2,0.3\n,0.3,0.4\na,0.4,0.5\nb,0.5,0.6\n"),
                 "1 row names no source");
}

TEST_CASE("a table's times may be those of the requests or of the replies") {
  const std::string polls = "a: 0+30 110+10 390+25; b: 30+80 120+lost 415+70; c: 370+20";
  CHECK(polls_of("time_ms,host,rtt_ms\n0,a,30\n30,b,80\n110,a,10\n120,b,\n370,c,20\n390,a,25\n415,b,70\n") == polls);
  CHECK(polls_of("time_ms,host,rtt_ms\n30,a,30\n110,b,80\n120,a,10\n370,b,\n390,c,20\n415,a,25\n485,b,70\n") == polls);
}

TEST_CASE("a gap in the numbers is a lost poll between its neighbours") {
  CHECK(polls_of("[1800000000.030] a : [0], 64 bytes, 30.0 ms (30.0 avg, 0% loss)\n"
                 "[1800000000.090] b : [0], 64 bytes, 80.0 ms (80.0 avg, 0% loss)\n"
                 "[1800000001.080] b : [1], 64 bytes, 70.0 ms (75.0 avg, 0% loss)\n"
                 "[1800000002.010] a : [2], 64 bytes, 10.0 ms (20.0 avg, 33% loss)\n") ==
        "a: 0+30 1000+lost 2000+10; b: 10+80 1010+70");
}

TEST_CASE("a poll that was overdue and then answered counts once") {
  CHECK(polls_of("seq,host,sent_ms,received_ms\n1,a,0,30\n2,a,100,\n2,a,100,250\n3,a,200,260\n") ==
        "a: 0+30 100+150 200+60");
}

TEST_CASE("polls without times are refused") {
  CHECK_CONTAINS(error_of([] { polls_of("host,rtt_ms\na,30\nb,10\n"); }), "does not show when each poll was sent");
}

}  // namespace
}  // namespace aoi::test
