#include <nlohmann/json.hpp>

#include "model/link.hpp"
#include "tests/support/process.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {
namespace {

TEST_CASE("fit gives its keys, and links that the other commands take") {
  const Ran ran =
      shell(R"(printf 'n;rtt (ms)\r\n1;20\r\n2;NA\r\n3;40,0\r\n4;x\r\n' | aoi fit /dev/stdin --slot 10ms --json)");
  REQUIRE(ran.status == 0);
  const auto result = nlohmann::json::parse(ran.out);
  CHECK(result.at("samples") == 2);
  CHECK(result.at("lost") == 1);
  CHECK(result.at("mean_ms") == 30);
  CHECK(result.at("slot_ms") == 10);
  const Link link = Link::parse(result.at("reverse").get<std::string>());
  CHECK(link.mean() == near(1.5));
  CHECK(link.variance() == near(0.5));
  CHECK(result.at("forward") == result.at("reverse"));
  CHECK(result.at("skipped").at(0).at("first_row") == 5);
  CHECK(result.at("inputs").at("slot") == "10ms");
  CHECK_CONTAINS(ran.err, "only 2 samples");
}

TEST_CASE("fit draws each link, also one that always takes one slot") {
  const Ran ran =
      shell(R"(printf '1,3\n' > log; aoi fit log --reverse-column 1 --forward-column 2 --unit ms --slot 1ms)");
  CHECK(ran.status == 0);
  CHECK_CONTAINS(ran.out, "Reverse link: mean 1 slots (1 ms)");
  CHECK_CONTAINS(ran.out, "3   3  100.00%  ####");
}

TEST_CASE("measure gives its keys") {
  const std::string script =
      R"(printf 'a,b\n0,2\n4,5\n3,7\n8,10\n' > log; aoi measure log --generated a --received b --unit ms)";
  const auto result = nlohmann::json::parse(shell(script + " --json").out);
  CHECK(result.at("average_aoi") == 3.5);
  CHECK(result.at("peak_aoi") == 5.5);
  CHECK(result.at("updates") == 4);
  CHECK(result.at("out_of_order") == 1);
  CHECK(result.at("unit") == "ms");
  CHECK_CONTAINS(shell(script).out, "3.5 ms");
}

TEST_CASE("a log that cannot be read is bad input") {
  for (const std::string command : {"fit", "measure"}) {
    const Ran ran = shell(R"(printf 'PK\003\004' > log.xlsx; aoi )" + command + " log.xlsx");
    CHECK(ran.status == 2);
    CHECK_CONTAINS(ran.err, "log.xlsx: this is a workbook");
    CHECK(ran.out.empty());
  }
}

}  // namespace
}  // namespace aoi::test
