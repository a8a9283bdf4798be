#include <cmath>
#include <random>

#include "logs/assumptions.hpp"
#include "logs/slotting.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

TEST_CASE("the column and its unit are found by name") {
  for (const std::string bytes :
       {"seq,rtt_ms\n1,10\n2,25\n", "Seq;Delay (s)\n1;0,01\n2;0,025\n", "latencyUs\n10000\n25000\n", "RTTms\n10\n25\n",
        "Round trip [\xB5s]\tsize\n10000\t64\n25000\t64\n", "at(ms) delay(ns) speed(m/s)\n1 1e7 3\n2 2.5e7\n",
        "delay/ms,note\n10,a\n25,b\n", "time,delay\n,ms\n1,10\n2,25\n", "id,value\n1,10 ms\n2,0.025s\n"}) {
    CAPTURE(bytes);
    const Fit fit = fit_text(bytes);
    CHECK(fit.samples == 2);
    CHECK(fit.mean_ms == near(17.5));
    CHECK(fit.forward == fit_text(table_of({10, 25})).forward);
  }
}

TEST_CASE("flags pick columns by name or number") {
  const std::string log = "Up (ms),Down (ms),other\n2,10,1\n4,NA,1\n4,20,1\n";
  CHECK(fit_text(log, {.column = "2"}).mean_ms == 15);
  CHECK(fit_text(log, {.column = "down"}).mean_ms == 15);
  CHECK(fit_text(log, {.column = "other", .unit = TimeUnit::s}).mean_ms == 1000);
  CHECK_CONTAINS(join(fit_text(log, {.column = "2", .unit = TimeUnit::s}).warnings), "its name says ms");

  const Fit fit = fit_text(log, {.reverse_column = "Up (ms)", .forward_column = "down_ms", .slot_ms = 2});
  CHECK(fit.reverse == Link::uniform(1, 2));
  CHECK(fit.forward.mean() == near(7.5));
  CHECK(fit.mean_ms == 18);
  CHECK(fit.lost == 1);
}

TEST_CASE("nothing is guessed") {
  CHECK_CONTAINS(fit_error("rtt_ms,delay_ms\n1,2\n"), "the choices are 1 'rtt_ms', 2 'delay_ms'");
  CHECK_CONTAINS(fit_error("1,12\n2,13\n"), "2 (starts with '12'); if it is one column with decimal commas");
  CHECK_CONTAINS(fit_error("uplink_delay_ms\n1\n"), "--column");
  CHECK_CONTAINS(fit_error("12\n13\n"), "--unit");
  CHECK_CONTAINS(fit_error("latency_us_east\n13\n"), "--unit");
  CHECK_CONTAINS(fit_error("rtt_ms\n1\n", {.column = "0"}), "counting from 1");
  CHECK_CONTAINS(fit_error("rtt_ms\n1\n", {.column = "ttl"}), "no column is named 'ttl'");
  CHECK_CONTAINS(fit_error("a,a\n1,2\n", {.column = "a"}), "several columns");
  CHECK_CONTAINS(fit_error("rtt_ms\n1\n", {.reverse_column = "1"}), "--forward-column");
  CHECK_CONTAINS(fit_error("time_ms\n1721808579908\n"), "row 2: '1721808579908' is past the limit");
  CHECK_CONTAINS(fit_error("rtt_ms\n0\n0\n"), "every delay is 0");
  CHECK_CONTAINS(fit_error("size_kb,rtt_ms\n1,NA\n"), "every value is missing");
}

TEST_CASE("every row that is not used is accounted for") {
  const Fit fit = fit_text("n,rtt_ms\n1,10\n2,NA\n3\n4,about 9\n5,-0.5\n6,12,5\n7,#DIV/0!\n8,20\n");
  CHECK(fit.samples == 2);
  CHECK(fit.lost == 2);
  CHECK(
      describe(fit.skipped) ==
      "2 with no number (first at row 5), 1 with a negative delay (row 6), 1 with more cells than the header (row 7)");
}

TEST_CASE("a delay is split between its neighbouring slot counts") {
  const Fit fit =
      fit_text("ms\n12.5\n20\n", {.reverse_column = "1", .forward_column = "1", .unit = TimeUnit::ms, .slot_ms = 10});
  CHECK(fit.forward == Link::from_pmf({0.375, 0.625}));
  CHECK(fit.mean_error == 0);
  // Slots of 10 ms give 16.25 + (2 * 287.5 + 2 * 16.25²) / 65, and the log 16.25 + (2 * 278.125 + 2 * 16.25²) / 65.
  CHECK(fit.aoi_error == near(18.75 / (4 * 16.25 * 16.25 + 2 * 278.125 + 2 * 16.25 * 16.25)));
  CHECK(fit_text(table_of({0.6}), {.slot_ms = parse_slot_ms("100us")}).forward == Link::fixed(3));
  CHECK(fit_text(table_of({10, 22}), {.slot_ms = 10}).mean_error == near(0.25));
}

TEST_CASE("the chosen slot is round, holds the longest delay, and is no finer than the log") {
  CHECK(fit_text(table_of({291, 480})).slot_ms == 5);
  CHECK(fit_text(table_of({291, 481})).slot_ms == 10);
  CHECK(fit_text(table_of({1, 3})).slot_ms == 0.5);
  CHECK(fit_text(table_of({0.112, 0.162})).slot_ms == 0.002);
  CHECK(round_slot_from(1000) == 1000);
  CHECK_CONTAINS(fit_error(table_of({10, 3000}), {.slot_ms = 1}), "the limit is 1024; try 50ms");
  CHECK_CONTAINS(fit_error(table_of({10}), {.slot_ms = 0}), "a slot's length");
  for (const char* slot : {"5", "0ms", "-1ms", "fast", "5 days"}) CHECK_THROWS_AS(parse_slot_ms(slot), InputError);
}

TEST_CASE("one outlier does not coarsen the slot, and the cut is stated") {
  std::vector<double> round_trips(9'999, 20);
  round_trips.push_back(2000);
  const Fit fit = fit_text(table_of(round_trips));
  CHECK(fit.slot_ms == 10);
  CHECK(fit.forward.pmf().size() == 48);
  CHECK(fit.cut_quantile.value() == near(0.9999));
  CHECK(fit.mean_error == near(-0.104 / 20.198));
  CHECK_CONTAINS(join(fit.warnings), "cut at 480 ms, their 99.99% quantile");

  const Fit heavy = fit_text(table_of({20, 20, 20, 20, 20, 20, 20, 2000}));
  CHECK_FALSE(heavy.cut_quantile);
  CHECK_CONTAINS(join(heavy.warnings), "the longer ones give up 26.2% of the mean");
}

TEST_CASE("the pmf and the replayed sequence keep the mean") {
  std::mt19937 random(1);
  std::vector<double> round_trips(2000);
  for (double& ms : round_trips) ms = 10 + static_cast<double>(random() % 1'000'000) / 7000;
  const Fit fit = fit_text(table_of(round_trips), {.replay = true});
  CHECK(2 * fit.forward.mean() * fit.slot_ms == near(fit.mean_ms));
  CHECK(fit.warnings.empty());

  REQUIRE(fit.recorded->size() == round_trips.size());
  double drift = 0;
  double largest_drift = 0;
  for (std::size_t i = 0; i < round_trips.size(); ++i) {
    drift += (*fit.recorded)[i].forward - round_trips[i] / 2 / fit.slot_ms;
    largest_drift = std::max(largest_drift, std::abs(drift));
  }
  CHECK(largest_drift <= 0.5 + 1e-9);
  CHECK_FALSE(fit_text(table_of(round_trips)).recorded);
}

TEST_CASE("few samples, much loss and correlation are warned of") {
  const Fit fit = fit_text(table_of({1, 2, 3, 4, 5, 6, 7, 8, 9, 10}) + "NA\n");
  CHECK(fit.autocorrelation.value() == near(0.7));
  CHECK_CONTAINS(join(fit.warnings), "only 10 samples");
  CHECK_CONTAINS(join(log_warnings(fit, /*loss_given=*/false)), "9.09% of the probes were lost");
  CHECK(log_warnings(fit, /*loss_given=*/true) == fit.warnings);
  CHECK_CONTAINS(join(fit.warnings), "0.70 at lag 1");
}

}  // namespace
}  // namespace aoi::test
