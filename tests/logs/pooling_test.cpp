// Rows that are not the probes of one path.
#include <fmt/format.h>

#include <array>
#include <functional>

#include "logs/measure.hpp"
#include "logs/probe_log.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

// A scatter of 80% to 120%, which has the mean 1 over any five rows in a row and little correlation.
double scatter_at(int row) { return std::array{0.8, 0.9, 1.2, 1.1, 1.0}[row % 5]; }

std::string rows_of(int count, const std::function<std::string(int)>& row, std::string heading = "") {
  for (int i = 0; i < count; ++i) heading += row(i) + '\n';
  return heading;
}

std::string objection(std::string_view log, const FitOptions& options = {}) {
  return read_probe_log(Scratch().write("log", log), options).not_one_path;
}

TEST_CASE("a field that tells metrics apart is named, and picks one") {
  const std::string log = rows_of(50, [](int i) {
    return fmt::format(R"({{"series": "calls", "data": {{"value": 1, "tag": "x"}}}})"
                       "\n"
                       R"({{"series": "wait", "data": {{"value": {}, "tag": "x"}}}})",
                       300 * scatter_at(i));
  });
  const FitOptions plain{.column = "value", .unit = TimeUnit::ms};
  check_doubted(log, "100 / 0 / 150.5", "'series' splits the rows into groups that differ: 'calls' (50 of 1 ms", plain);
  CHECK_CONTAINS(objection(log, plain), "--where series=VALUE");
  check_plain(log, "50 / 0 / 300", {.column = "value", .unit = TimeUnit::ms, .fields = {.where = {"series=wait"}}});
  CHECK(objection(log, {.column = "value", .unit = TimeUnit::ms, .fields = {.pools = true}}) == "");
}

TEST_CASE("hosts in a column without a name are found by their delays, and --host picks one") {
  const std::string log = rows_of(40, [](int i) {
    return fmt::format("https://a.example,{}\nhttps://b.example,{}", 30 * scatter_at(i), 90 * scatter_at(i + 5));
  });
  CHECK_CONTAINS(objection(log, {.column = "2", .unit = TimeUnit::ms}), "the column 1 splits");
  check_plain(log, "40 / 0 / 30", {.column = "2", .unit = TimeUnit::ms, .host = "https://a.example"});
}

TEST_CASE("a code that marks a few timeouts is named, even if they come together") {
  for (const int stride : {1, 20}) {
    const std::string log = rows_of(100, [&](int i) {
      return i % stride == 0 && i / stride < 5 ? fmt::format("0,{}", 30'000 + i)
                                               : fmt::format("200,{}", 40 * scatter_at(i));
    });
    CHECK_CONTAINS(objection(log, {.column = "2", .unit = TimeUnit::ms}), "--lost-where 1=0");
    const FitOptions told{.column = "2", .unit = TimeUnit::ms, .fields = {.lost_where = {"1=0"}}};
    CHECK(fit_text(log, told).lost == 5);
    CHECK(objection(log, told) == "");
  }
}

TEST_CASE("rows of another event are not taken for losses in silence") {
  const auto row = [](int i) { return fmt::format("out,\nin,{}", 20 * scatter_at(i)); };
  CHECK_CONTAINS(objection(rows_of(30, row, "step,rtt_ms\n")), "'in' (30 of 20 ms on average), 'out' (30 lost)");
}

TEST_CASE("a label that changes nothing, describes the losses or follows a slow drift is spared") {
  const auto labelled = [](int i) { return fmt::format("{},{}", i % 3 == 0 ? "x" : "y", 20 * scatter_at(i)); };
  check_plain(rows_of(90, labelled, "label,rtt_ms\n"), "90 / 0 / 20");
  check_plain(rows_of(90, labelled, "colour,rtt_ms\n"), "90 / 0 / 20");
  const auto explained = [](int i) { return i % 6 == 0 ? "KO,0," : fmt::format("OK,64,{}", 20 * scatter_at(i)); };
  CHECK(objection(rows_of(120, explained, "how,got,rtt_ms\n")) == "");
  const auto driven = [](int i) {
    const int cell = i / 100;
    return fmt::format("cell{},{}", cell, (20 + 15 * cell) * scatter_at(i));
  };
  CHECK(objection(rows_of(300, driven, "tower,rtt_ms\n")) == "");
  const auto driven_fast = [](int i) {
    const int cell = i / 10;
    return fmt::format("cell{},{}", cell, (20 + 6 * cell) * scatter_at(i));
  };
  CHECK(objection(rows_of(50, driven_fast, "tower,rtt_ms\n")) == "");
}

TEST_CASE("one outage does not condemn the label that it falls on, but scattered losses do") {
  const auto log = [](const std::function<bool(int)>& is_lost) {
    const auto row = [&](int i) {
      return fmt::format("{},{}", i % 16 < 12 && i < 160 ? "x" : "y",
                         is_lost(i) ? "" : fmt::to_string(20 * scatter_at(i)));
    };
    return rows_of(240, row, "band,rtt_ms\n");
  };
  CHECK(objection(log([](int i) { return i >= 170 && i < 230; })) == "");
  CHECK_CONTAINS(objection(log([](int i) { return i >= 160 && i % 4 != 0; })), "the column 'band' splits");

  const auto sorted = [](int i) {
    const bool is_lost = i >= 100 && i % 20 < 13;
    return fmt::format("{},{},{}", i % 100 * 2 + i / 100, i < 100 ? "x" : "y", is_lost ? "" : "20");
  };
  CHECK_CONTAINS(objection(rows_of(200, sorted, "time_s,band,rtt_ms\n")), "the column 'band' splits");
}

TEST_CASE("hosts that differ in delay or in loss are not one path") {
  const auto beside = [](const std::function<std::string(int)>& other) {
    return objection(rows_of(
        40, [&](int i) { return fmt::format("a,{}\nb,{}", 20 * scatter_at(i), other(i)); }, "host,rtt_ms\n"));
  };
  CHECK(beside([](int i) { return fmt::format("{}", 21 * scatter_at(i + 2)); }) == "");
  CHECK_CONTAINS(beside([](int i) { return fmt::format("{}", 40 * scatter_at(i)); }), "pick one with --host");
  CHECK_CONTAINS(beside([](int) { return "timeout"; }), "the 2 hosts in the column 'host' differ");
}

TEST_CASE("sources that were polled back to back share a channel, even if they are alike") {
  const auto bus = [](double spacing_ms) {
    double now = 0;
    return rows_of(
        60,
        [&](int i) {
          const double sent = spacing_ms > 0 ? i * spacing_ms : now + 0.1;
          now = sent + 20 * scatter_at(i);
          return fmt::format("{},{},{},{}", i, 1 + i % 3, sent, now);
        },
        "seq,source,sent_ms,received_ms\n");
  };
  CHECK_CONTAINS(objection(bus(0)), "aoi schedule --log");
  CHECK_CONTAINS(objection(bus(0), {.fields = {.pools = true}}), "aoi schedule --log");
  CHECK(objection(bus(0), {.host = "2"}) == "");
  CHECK(objection(bus(25)) == "");
  CHECK(measure_log(Scratch().write("log", bus(0))).sources.size() == 3);
}

// Source 1 is 1 old every 10, and source 2 is 2 old every 20. Source 3 never answers.
TEST_CASE("measure gives each source apart, and their weighted mean") {
  const Scratch scratch;
  const auto log = scratch.write(
      "log", "source,sent,received,generated\n1,0,2,1\n2,2,5,3\n3,5,,\n1,10,12,11\n1,20,22,21\n2,22,25,23\n3,25,,\n");
  const Measurement seen = measure_log(log, {.weights = {{"1", 5}}});
  REQUIRE(seen.sources.size() == 3);
  CHECK(seen.sources[0].average_aoi == near(6));
  CHECK(seen.sources[1].average_aoi == near(12));
  CHECK(seen.sources[2].lost == 2);
  CHECK(seen.average_aoi == near(7));
  CHECK(join(seen.warnings) == "the mean leaves out what was not heard from at two different times: '3'");
  const Measurement one = measure_log(log, {.host = "2"});
  CHECK(one.sources.empty());
  CHECK(one.average_aoi == near(12));
  CHECK_CONTAINS(error_of([&] { measure_log(log, {.weights = {{"9", 2}}}); }), "--weight: '9' is not in the log");
}

TEST_CASE("failures are found by a field that only they fill, and by the codes that --lost-where misses") {
  const std::string log = rows_of(
      200,
      [](int i) {
        return i % 10 == 3 ? fmt::format("{},refused on port {},7", scatter_at(i), i)
                           : fmt::format("{},,0", 50 * scatter_at(i));
      },
      "rtt_ms,cause,kind\n");
  CHECK_CONTAINS(objection(log, {.fields = {.lost_where = {"kind=8"}}}), "splits the rows");
  CHECK(objection(log, {.fields = {.lost_where = {"kind=7"}}}) == "");
  const std::string texts = rows_of(
      200,
      [](int i) {
        return i % 10 == 3 ? fmt::format("{},refused on port {}", scatter_at(i), i)
                           : fmt::format("{},", 50 * scatter_at(i));
      },
      "rtt_ms,cause\n");
  CHECK_CONTAINS(objection(texts), "--lost-where 'cause!='");
}

TEST_CASE("measure warns of values that take turns, and of a source that falls silent") {
  const auto row = [](int i) { return fmt::format("{},{},{}", 20 * i, 20 * i + 5, i < 150 ? i % 3 : i % 2); };
  const Scratch folder;
  const auto log = folder.write("log", rows_of(300, row, "sent_ms,received_ms,vehicle\n"));
  CHECK_CONTAINS(join(measure_log(log).warnings), "'vehicle' take turns");
  CHECK_CONTAINS(join(measure_log(log, {.fields = {.host_column = "vehicle"}}).warnings), "only until then: '2'");
}

TEST_CASE("labels that one counter runs through are one source") {
  const auto row = [](int i) { return fmt::format("{},{},{},{}", i, 50 * i, 50 * i + 5, i % 2 == 0 ? "LOW" : "HIGH"); };
  const Measurement seen = measure_log(Scratch().write("log", rows_of(40, row, "seq,sent_ms,received_ms,label\n")));
  CHECK(seen.average_aoi == near(30));
  CHECK(seen.warnings.empty());
}

TEST_CASE("measure says when a gap or a jump of the clock rules the average") {
  const auto warnings = [](const std::function<double(int)>& shift_ms) {
    const auto row = [&](int i) { return fmt::format("{},{}", 100 * i + shift_ms(i), 100 * i + shift_ms(i) + 20); };
    return join(measure_log(Scratch().write("log", rows_of(90, row, "sent_ms,received_ms\n"))).warnings);
  };
  CHECK(warnings([](int i) { return i < 45 ? 0 : 300; }) == "");
  const std::string paused = warnings([](int i) { return i < 45 ? 0 : 3.6e6; });
  CHECK_CONTAINS(paused, "one gap of 60 min rules the average");
  CHECK_CONTAINS(paused, "without it the AoI is 70 ms");
  CHECK_CONTAINS(warnings([](int i) { return i < 45 ? 4e9 : 0; }), "without it the AoI is 70 ms");
  CHECK_CONTAINS(warnings([](int i) { return 1e6 * (1 + (i >= 30) + (i >= 60)); }), "without them the AoI is 70 ms");
}

TEST_CASE("groups are found in a log that is sorted by them") {
  const auto wide = [](int i) { return std::array{0.5, 0.7, 2.0, 1.4, 1.0}[i % 5]; };
  const auto metrics = [&](int i) {
    return i < 100 ? fmt::format("dns,{}", 5 * wide(i)) : fmt::format("all,{}", 60 * wide(i));
  };
  CHECK_CONTAINS(objection(rows_of(200, metrics, "kind,rtt_ms\n")), "'kind' splits");
  const auto dead = [&](int i) { return i < 100 ? fmt::format("a,{}", 20 * wide(i)) : "b,"; };
  CHECK_CONTAINS(objection(rows_of(200, dead, "box,rtt_ms\n")), "'b' (100 lost)");
  // A smaller difference may be a drift of one path, unless the times show that both groups ran at once.
  const auto doubled = [](int period) {
    const auto row = [&](int i) {
      return fmt::format("{},{},{}", i % period, i < 100 ? "a" : "b", (i < 100 ? 20 : 40) * scatter_at(i));
    };
    return objection(rows_of(200, row, "time_s,box,rtt_ms\n"));
  };
  CHECK(doubled(200) == "");
  CHECK_CONTAINS(doubled(100), "'box' splits");
}

TEST_CASE("dozens of metrics or of numbered devices are groups, and so is one failure") {
  for (const std::string prefix : {"m", ""}) {
    const auto row = [&](int i) { return fmt::format("{}{},{}", prefix, i % 61, (3 + i % 61) * scatter_at(i)); };
    CHECK_CONTAINS(objection(rows_of(1220, row, "which,rtt_ms\n")), "'which' splits");
  }
  const auto row = [](int i) { return i == 7 ? "0,30000" : fmt::format("200,{}", 40 * scatter_at(i)); };
  CHECK_CONTAINS(objection(rows_of(100, row), {.column = "2", .unit = TimeUnit::ms}), "--lost-where 1=0");
}

TEST_CASE("a label that only grades the delay is spared, but not one of timeouts") {
  const auto graded = [](double timeout_ms) {
    const auto row = [&](int i) {
      const double ms = std::min(20.0 + i * 37 % 100, timeout_ms);
      return fmt::format("{},{}", ms < 80 ? "good" : "bad", ms);
    };
    return objection(rows_of(200, row, "grade,rtt_ms\n"));
  };
  CHECK(graded(1000) == "");
  CHECK_CONTAINS(graded(80), "'grade' splits");

  const auto of_few = [](int i) { return fmt::format("class {},{}", i * 7 % 30 / 10, 20 + i * 7 % 30); };
  CHECK(objection(rows_of(30, of_few, "grade,rtt_ms\n")) == "");
  const auto with_losses = [](int i) {
    const int ms = 20 + i * 37 % 100;
    return i % 9 == 0 ? "bad," : fmt::format("{},{}", ms < 100 ? "good" : "bad", ms);
  };
  CHECK(objection(rows_of(400, with_losses, "grade,rtt_ms\n")) == "");
  const auto with_slow_errors = [](int i) {
    return i % 10 == 0 ? fmt::format("500,{}", 100 + 40 * i) : fmt::format("200,{}", 20 + i % 20);
  };
  CHECK_CONTAINS(objection(rows_of(100, with_slow_errors, "reply,rtt_ms\n")), "'reply' splits");
}

TEST_CASE("a label on overdue replies is spared") {
  const auto row = [](int i) {
    return i % 10 == 5 ? fmt::format("{0},timeout,\n{0},late,{1}", i, 2000 + i)
                       : fmt::format("{},ok,{}", i, 20 + i % 7);
  };
  CHECK(objection(rows_of(200, row, "seq,status,rtt_ms\n")) == "");
}

TEST_CASE("measure says when a clock jumps without leaving a gap") {
  const auto warnings = [](const std::function<int(int)>& sent_ms, const std::function<int(int)>& delay_ms) {
    const auto row = [&](int i) { return fmt::format("{},{}", sent_ms(i), sent_ms(i) + delay_ms(i)); };
    return join(measure_log(Scratch().write("log", rows_of(300, row, "sent_ms,received_ms\n"))).warnings);
  };
  const auto steady = [](int i) { return 100 * i; };
  const auto quick = [](int) { return 20; };
  for (const bool is_after : {true, false}) {
    const std::string stepped = warnings(steady, [&](int i) { return (i >= 100) == is_after ? 2020 : 20; });
    CHECK_CONTAINS(stepped, "the delays step by 2000 ms");
    CHECK_CONTAINS(stepped, "without it the AoI is 70 ms");
  }
  CHECK(warnings(steady, [](int i) { return i < 100 ? 20 : 60; }) == "");
  const std::string wrapped = warnings([](int i) { return 100 * i % 10'050; }, quick);
  CHECK_CONTAINS(wrapped, "the times go back at 2 rows");
  CHECK_CONTAINS(wrapped, "their AoI is 70 ms");
  CHECK(warnings([](int i) { return 100 * (300 - i); }, quick) == "");
  CHECK(warnings([](int i) { return 100 * ((i + 150) % 300); }, quick) == "");
}

}  // namespace
}  // namespace aoi::test
