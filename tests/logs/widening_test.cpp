#include <fmt/format.h>

#include <random>

#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

void check_moments(const std::vector<double>& round_trips, const FitOptions& options = {}) {
  double mean = 0;
  double square = 0;
  for (const double ms : round_trips) {
    mean += ms / static_cast<double>(round_trips.size());
    square += ms * ms / static_cast<double>(round_trips.size());
  }
  const Fit fit = fit_text(table_of(round_trips), options);
  CHECK_FALSE(fit.cut_quantile);
  CHECK((fit.reverse.mean() + fit.forward.mean()) * fit.slot_ms == near(mean, 1e-6));
  CHECK((fit.reverse.variance() + fit.forward.variance()) * fit.slot_ms * fit.slot_ms ==
        near(square - mean * mean, 1e-6));
}

TEST_CASE("the two links add up to the mean and variance of the round trips") {
  check_moments({20, 21, 27, 33});
  check_moments({20, 21, 27, 33}, {.slot_ms = 5});  // rounding alone adds much of the variance
  check_moments({31, 30, 32, 30, 33, 31, 400});
  check_moments({14, 20, 30, 25, 900, 3000, 8000});  // most are under one slot

  std::mt19937 random(1);
  std::vector<double> round_trips(500);
  for (double& ms : round_trips) ms = 30 + 2000.0 / static_cast<double>(5 + random() % 200);
  check_moments(round_trips);
}

TEST_CASE("a link keeps the least delay, and takes nearly all of a rare spike") {
  std::vector<double> round_trips(99, 20);
  round_trips.push_back(120);
  const Fit fit = fit_text(table_of(round_trips), {.slot_ms = 1});
  CHECK(fit.forward.pmf()[8] == 0);
  CHECK(fit.forward.pmf()[9] == near(0.995, 1e-4));
  CHECK(fit.forward.pmf().size() == 110);
}

TEST_CASE("a slot too long for the log's spread leaves an error, which is told") {
  const Fit fit = fit_text(table_of({30, 30}), {.slot_ms = 10});
  CHECK(fit.forward == Link::uniform(1, 2));
  CHECK(fit.aoi_error == near(0.5 / 6 / 3));
  CHECK_CONTAINS(join(fit.warnings), "the zero-wait AoI by +2.8%");
}

TEST_CASE("one-way columns are not widened") {
  const Fit fit = fit_text("a_ms,b_ms\n2,10\n4,20\n", {.reverse_column = "1", .forward_column = "2", .slot_ms = 1});
  CHECK(fit.reverse.variance() == near(1));
  CHECK(fit.forward.variance() == near(25));
}

}  // namespace
}  // namespace aoi::test
