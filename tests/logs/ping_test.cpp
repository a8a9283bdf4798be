#include <fmt/format.h>

#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

std::string reply(int sequence, double ms, std::string_view from = "192.0.2.1") {
  return fmt::format("64 bytes from {}: icmp_seq={} ttl=57 time={} ms\n", from, sequence, ms);
}

void check(const std::string& log, int samples, int lost, double mean_ms) {
  CAPTURE(log.substr(0, 400));
  const Fit fit = fit_text(log);
  CHECK(fit.samples == samples);
  CHECK(fit.lost == lost);
  CHECK(fit.mean_ms == near(mean_ms));
}

TEST_CASE("each system's ping reads the same, with or without its summary") {
  const std::vector<std::pair<std::string, std::string>> logs{
      {"PING a (192.0.2.1) 56(84) bytes of data.\n" + reply(1, 10) +
           "From 192.0.2.9 icmp_seq=2 Destination Host Unreachable\n" + reply(3, 21),
       "\n--- a ping statistics ---\n3 packets transmitted, 2 received, +1 errors, 33.3333% packet loss, time 2003ms\n"
       "rtt min/avg/max/mdev = 10.000/15.500/21.000/5.500 ms\n"},
      {"[1700000000.1] 64 bytes from 2001:db8::1: icmp_seq=1 ttl=9 time=10.0 ms\n[1700000002.1] no answer yet for "
       "icmp_seq=2\n[1700000002.2] 64 bytes from 2001:db8::1: icmp_seq=3 ttl=9 time=\x1B[32m21.0\x1B[0m ms\n",
       "Mar 01 10:00:03 3 packets transmitted, 2 received, 33% packet loss\n"},
      {"PING a (192.0.2.1): 56 data bytes\n64 bytes from 192.0.2.1: seq=0 ttl=64 time=10.000 ms\n"
       "64 bytes from 192.0.2.1: seq=2 ttl=64 time=21.000 ms\n",
       "3 packets transmitted, 2 packets received, 33% packet loss\nround-trip min/avg/max = 10.0/15.5/21.0 ms\n"},
      {"PING a (192.0.2.1): 56 data bytes\nRequest timeout for icmp_seq 0\nRequest timeout for icmp_seq 1\n" +
           reply(1, 21) + "16 bytes from 2001:db8::1, icmp_seq=2 hlim=64 time=10.000 ms\n",
       "3 packets transmitted, 2 packets received, 33.3% packet loss\n"},
      {"\r\nPinging a [192.0.2.1] with 32 bytes of data:\r\nReply from 192.0.2.9: Destination host unreachable.\r\n"
       "Reply from 192.0.2.1: bytes=32 time=10ms TTL=57\r\nReply from 2001:db8::1: time=21ms \r\n",
       "\r\nPing statistics for 192.0.2.1:\r\n    Packets: Sent = 3, Received = 3, Lost = 0 (0% loss),\r\n"
       "Approximate round trip times in milli-seconds:\r\n    Minimum = 10ms, Maximum = 21ms, Average = 15ms\r\n"},
      {"R\x82ponse de 192.0.2.1\xFF: octets=32 temps=10 ms TTL=57\nD\x82lai d'attente de la demande d\x82pass\x82.\n"
       "R\x82ponse de 192.0.2.1\xFF: octets=32 temps=21 ms TTL=57\n",
       "Paquets\xFF: envoy\x82s = 3, re\x87us = 2, perdus = 1 (perte 33%),\n"},
      {"Ответ от 192.0.2.1: число байт=32 время=10мс TTL=57\nПревышен интервал ожидания для запроса.\n"
       "\x8E\xE2\xA2\xA5\xE2 192.0.2.1: \xA1\xA0\xA9\xE2=32 \xA2\xE0\xA5\xAC\xEF=21\xAC\xE1 TTL=57\n",
       "Пакетов: отправлено = 3, получено = 2, потеряно = 1\n(33% потерь)\n"
       "Минимальное = 10мсек, Максимальное = 21 мсек, Среднее = 15 мсек\n"},
      {"192.0.2.1 からの応答: バイト数 =32 時間 =10ms TTL=57\n要求がタイムアウトしました。\n"
       "192.0.2.1 からの応答: バイト数 =32 時間 =21ms TTL=57\n",
       "パケット数: 送信 = 3、受信 = 2、損失 = 1 (33% の損失)、\n"},
  };
  for (const auto& [probes, summary] : logs) {
    check(probes, 2, 1, 15.5);
    const std::string whole = probes + summary;
    check(whole, 2, 1, 15.5);
    check(whole + whole, 4, 2, 15.5);
  }
}

TEST_CASE("a bound counts as its half, and is remarked on") {
  const std::string log = "Reply from ::1: time<1ms\nRespuesta desde 192.0.2.1: bytes=32 tiempo<1m TTL=128\n";
  check(log, 2, 0, 0.5);
  CHECK_CONTAINS(join(fit_text(log).warnings), "2 of 2 replies");
}

TEST_CASE("duplicates are no samples, marked or not") {
  const std::string log = "PING a: 56 data bytes\n" + reply(0, 10) + reply(0, 99, "192.0.2.2") + reply(1, 20) +
                          reply(1, 99) + reply(0, 99, "192.0.2.3") +
                          "64 bytes from 192.0.2.1: icmp_seq=0 ttl=57 time=99 ms (DUP!)\n";
  check(log, 2, 0, 15);
  CHECK(describe(fit_text(log).skipped) == "4 with a duplicate reply (first at row 3)");
}

TEST_CASE("sequence numbers may begin again or wrap round") {
  check(reply(1, 10) + reply(2, 10) + reply(1, 20) + reply(3, 20), 4, 1, 15);
  check(reply(1, 10) + reply(1, 20), 2, 0, 15);
  check(reply(40'000, 10) + reply(1, 20), 2, 0, 15);
  std::string long_run;
  for (int probe = 1; probe <= 70'000; ++probe) long_run += probe == 65'536 ? "" : reply(probe % 65'536, 10);
  check(long_run, 69'999, 1, 10);
}

TEST_CASE("probes lost at the end count, and a line that is cut off is no sample") {
  check(reply(1, 10) + "5 packets transmitted, 1 received, 80% packet loss\n", 1, 4, 10);
  CHECK(fit_text(reply(1, 10) + "64 bytes from 192.0.2.1: icmp_seq=2 ttl=57 time=2").samples == 1);
}

TEST_CASE("the end of a long log is not charged with the probes that it leaves out") {
  check(reply(498, 10) + reply(500, 10) + "500 packets transmitted, 499 received, 0.2% packet loss\n", 2, 1, 10);
  check("Reply from ::1: time=10ms\nPackets: Sent = 500, Received = 500, Lost = 0 (0% loss),\n", 1, 0, 10);
}

TEST_CASE("ping with no reply is refused, and a table that speaks of ping is a table") {
  CHECK_CONTAINS(fit_error("Request timeout for icmp_seq 0\nRequest timeout for icmp_seq 1\n"),
                 "no reply (2 probes lost)");
  CHECK_CONTAINS(fit_error(reply(1, 10), {.column = "2"}), "has no columns");
  CHECK_CONTAINS(fit_error(reply(1, 10), {.unit = TimeUnit::s}), "gives its own unit");
  check("PING results: interval=100ms\nicmp_seq,time_ms,status\n1,10,ok\n2,,Request timed out.\n3,20,ok\n", 2, 1, 15);
}

TEST_CASE("the sample log reads as its own summary says") {
  const Fit fit = fit_log(source_path("docs/samples/ping.txt"), {});
  CHECK(fit.samples == 296);
  CHECK(fit.lost == 4);
  CHECK(fit.warnings.empty());
}

}  // namespace
}  // namespace aoi::test
