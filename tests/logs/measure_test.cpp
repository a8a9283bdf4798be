#include "logs/measure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

Measurement measure(std::string_view bytes, const MeasureOptions& options = {}) {
  return measure_log(Scratch().write("log.csv", bytes), options);
}

// Updates made at 0, 4, 3 and 8 land at 2, 5, 7 and 10. The AoI rises from 2 to 5, then from 1 to 6.
TEST_CASE("one sawtooth is measured alike however its times are written") {
  for (const std::string bytes : {
           "generated,received\n0,2\n4,5\n3,7\n8,10\n",
           "Received;Sent\n10,5;8,5\n2,5;0,5\n7,5;3,5\n5,5;4,5\n",
           "pub_time(ns) sub_time(ns)\n1721808579908000000 1721808579908000002\n1721808579908000004 "
           "1721808579908000005\n"
           "1721808579908000003 1721808579908000007\n1721808579908000008 1721808579908000010\n",
           "tx_s,rx_ns\n1721808579.000000000,1721808579000000002\n1721808579.000000004,1721808579000000005\n"
           "1721808579.000000003,1721808579000000007\n1721808579.000000008,1721808579000000010\n",
           "generated,received\n2023-12-31T23:59:58Z,2024-01-01T00:00:00Z\n2024-01-01T01:00:02+01:00,2024-01-01T00:00:"
           "03Z\n"
           "2024-01-01 00:00:01Z,2024-01-01T00:00:05Z\n2024-01-01T00:00:06Z,2023-12-31T19:00:08-05:00\n",
           "generated_ms received\n0 1970-01-01 00:00:02\n4000 1970-01-01 00:00:05\n3000 1970-01-01 00:00:07\n"
           "8000 1970-01-01 00:00:10\n",
       }) {
    CAPTURE(bytes);
    const Measurement result = measure(bytes);
    CHECK(result.average_aoi == 3.5);
    CHECK(result.peak_aoi == 5.5);
    CHECK(result.largest_aoi == 6);
    CHECK(result.duration == 8);
    CHECK(result.updates == 4);
    CHECK(result.out_of_order == 1);
    CHECK(result.warnings.empty());
  }
}

TEST_CASE("the average equals a count of each tick of a random log") {
  std::mt19937 random(1);
  std::vector<std::pair<int, int>> updates(300);  // received, generated
  std::string log;
  for (auto& [received, generated] : updates) {
    generated = static_cast<int>(random() % 1000);
    received = generated + static_cast<int>(random() % 40);
    log += fmt::format("{} {}\n", generated, received);
  }
  const auto [first, last] = std::ranges::minmax(updates);
  double area = 0;
  for (int tick = first.first; tick < last.first; ++tick) {
    int freshest = 0;
    for (const auto& [received, generated] : updates) freshest = std::max(freshest, received <= tick ? generated : 0);
    area += tick + 0.5 - freshest;
  }
  CHECK(measure(log, {.generated = "1", .received = "2"}).average_aoi == near(area / (last.first - first.first)));
}

TEST_CASE("updates that land together make one peak, and other rows are accounted for") {
  const Measurement result = measure("generated,received\n0,1\n3,5\n2,5\n3,5\n4,\n9,8\nsoon,6\n");
  CHECK(result.average_aoi == 3);
  CHECK(result.peak_aoi == 5);
  CHECK(result.out_of_order == 0);
  CHECK(result.duplicates == 1);
  CHECK(result.lost == 1);
  CHECK(describe(result.skipped) ==
        "1 received before being generated (row 7), 1 with no number or ISO 8601 time (row 8)");
  CHECK_FALSE(measure("generated,received\n1,2\n0,3\n").peak_aoi);
}

TEST_CASE("dates are measured in the unit asked for") {
  const std::string log =
      "sent,arrived\n2024-03-01 10:00:00,2024-03-01 10:00:00.25\n2024-03-01 10:00:01,2024-03-01 10:00:01.25Z\n";
  CHECK(measure(log).unit == TimeUnit::s);
  CHECK(measure(log, {.unit = TimeUnit::ms}).average_aoi == 750);
  CHECK_CONTAINS(join(measure(log).warnings), "some have none");
  CHECK_FALSE(measure("sent,arrived\n0,1\n1,2\n").unit);
}

TEST_CASE("a log that cannot be measured is refused") {
  CHECK(measure(R"({"sent": [0, 2], "arrived": [1, 3]})").average_aoi == 2);
  CHECK_CONTAINS(error_of([] { measure(R"({"sent": [0, 2, 4], "arrived": [1, 3]})"); }), "in separate lists");
  CHECK_CONTAINS(error_of([] { measure("a,b\n0,1\n"); }), "--generated");
  CHECK_CONTAINS(error_of([] { measure("sent,arrived\n0,1\n"); }), "two different times");
  CHECK_CONTAINS(error_of([] { measure("sent,arrived\n1,0\n2,1\n"); }), "2 received before being generated");
  CHECK_CONTAINS(error_of([] { measure("sent,arrived\n0,1e30\n"); }), "row 2: '1e30' is past the limit");
  CHECK_CONTAINS(error_of([] { measure("sent,arrived\n0,2024-03-01 10:00\n"); }), "--unit");
}

TEST_CASE("measure names a status that overruled an update, and takes no running count for one") {
  CHECK_CONTAINS(measure("generated,received,status\n0,0.1,ok\n1,1.5,timeout\n2,2.1,ok\n").source,
                 "except where column 'status' tells of a failure");
  const Measurement counted = measure("generated,received,errors\n0,0.1,0\n1,1.2,0\n2,2.1,1\n3,3.1,1\n");
  CHECK(counted.updates == 4);
  CHECK_CONTAINS(join(counted.warnings), "a count of the losses so far");
}

TEST_CASE("measure heeds a failure, several hosts, and columns that run at different paces") {
  const auto measured = [](const char* log) { return measure_log(Scratch().write("log.csv", log)); };
  CHECK(measured("generated,received,status\n0,0.1,ok\n1,1.5,timeout\n2,2.1,ok\n").lost == 1);
  CHECK_CONTAINS(error_of([&] { measured("host,generated,received\na,0,1\nb,2,3\n"); }), "--host-column none");
  CHECK_CONTAINS(join(measured("generated,received\n0,100\n1,1100\n2,2100\n").warnings), "different units");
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
