#include "base/numbers.hpp"

#include "base/words.hpp"
#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;

TEST_CASE("a number is all of its text, and finite") {
  CHECK(to_number("+0.25") == 0.25);
  CHECK(to_number("-1e-3") == -0.001);
  for (const char* bad : {"", "nan", "inf", "0.4x", " 1", "1e999", "0x10", "+-1", "1,5"}) CHECK_FALSE(to_number(bad));
  CHECK(error_of([] { parse_number("1.5", 0, 1); }) == "expected a number from 0 to 1, got '1.5'");
}

TEST_CASE("a whole number may be written with an exponent") {
  CHECK(parse_integer("1e9", 0, INT64_MAX) == 1'000'000'000);
  CHECK(parse_integer("9007199254740993", 0, INT64_MAX) == 9'007'199'254'740'993);
  CHECK(parse_seed("18446744073709551615") == UINT64_MAX);
  for (const char* bad : {"-1", "2.5", "1e30", "18446744073709551616"})
    CHECK_CONTAINS(error_of([&] { parse_seed(bad); }), bad);
}

TEST_CASE("a slip gets a suggestion, and anything else the choices") {
  CHECK(suggestion("optmal", {"always", "optimal"}) == "; did you mean 'optimal'?");
  CHECK(suggestion("zebra", {"always", "optimal"}) == "; choose from always, optimal");
}

TEST_CASE("quoted text stays on one short line") {
  CHECK(in_quotes("a\n\033b") == "'a??b'");
  CHECK(in_quotes(std::string(59, 'x') + "éé") == "'" + std::string(59, 'x') + "...'");
}
