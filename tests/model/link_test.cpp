#include "model/link.hpp"

#include <cmath>
#include <numeric>

#include "model/objective.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

TEST_CASE("each distribution has its mean and variance, and its text reads back") {
  struct Row {
    const char* text;
    double mean, variance;
  };
  for (const Row& row :
       {Row{"geometric:0.25", 4, 12}, {"fixed:3", 3, 0}, {"uniform:2:4", 3, 2.0 / 3}, {"pmf:0.5,0,0.5,0", 2, 1}}) {
    const Link link = Link::parse(row.text);
    CHECK(link.mean() == near(row.mean));
    CHECK(std::abs(link.variance() - row.variance) < 1e-12);
    CHECK(Link::parse(link.text()) == link);
  }
  CHECK(Link::fixed(1) == Link::geometric(1));
  CHECK(Link::uniform(2, 3) == Link::from_pmf({0, 0.5, 0.5}));
  CHECK(Link::fixed(2) != Link::geometric(0.5));
}

TEST_CASE("a lognormal is cut at its 99.99% quantile") {
  const Link link = Link::lognormal(10, 0.5);
  CHECK(link.pmf().size() == 64);  // 10 exp(3.719 / 2)
  CHECK(std::accumulate(link.pmf().begin(), link.pmf().end(), 0.0) == near(1));
  CHECK(link.mean() == near(10 * std::exp(0.125), 1e-3));
}

TEST_CASE("a bad delay is refused with its cause") {
  for (const auto& bad : {std::pair{"geometric:0", "from 1e-05 to 1"},
                          {"fixd:3", "did you mean 'fixed'"},
                          {"fixed", "expected fixed:K"},
                          {"fixed:1025", "to 1024"},
                          {"uniform:5:2", "longest delay"},
                          {"pmf:0.5,0.4", "sum to 1"},
                          {"pmf:0.5,,0.5", "got ''"},
                          {"pmf:0", "sum to 1"},
                          {"lognormal:100:2", "limit"},
                          {"lognormal:0:1", "median"}}) {
    CHECK_CONTAINS(error_of([&] { Link::parse(bad.first); }), bad.second);
  }
}

TEST_CASE("penalties") {
  CHECK(Penalty::parse("power:2")(7) == 49);
  CHECK(Penalty::parse("deadline:7")(7) == 0);
  CHECK(Penalty::parse("deadline:7")(8) == 1);
  CHECK(Penalty::parse("power:1") == Penalty::parse("linear"));
  CHECK(Penalty::deadline(10'000'000).text() == "deadline:10000000");
  for (const char* bad : {"linear:1", "power", "power:9", "deadline:2.5", "square"})
    CHECK_FALSE(error_of([&] { Penalty::parse(bad); }).empty());
}
