// The ways in which a log shows a lost probe.
#include <fmt/format.h>

#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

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

TEST_CASE("a loss of 100 percent, or a delay of false, is a lost probe") {
  for (const char* name : {"packet_loss", "loss_pct", "Loss %"}) {
    check_plain(fmt::format("rtt_ms,{}\n500,100\n30,0\n0,100.0\n10,20\n", name), "2 / 2 / 20");
  }
  check_plain("rtt_ms,path_loss\n30,100\n10,97\n", "2 / 0 / 20");
  check_plain("rtt_ms,lost\n30,99\n,100\n10,100\n", "2 / 1 / 20");
  check_plain("{\"rtt_ms\": false}\n{\"rtt_ms\": 30}\n{\"rtt_ms\": 10}\n", "2 / 1 / 20");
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

}  // namespace
}  // namespace aoi::test
