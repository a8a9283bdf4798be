// Each stated limit, tried in 2 GB of memory and five minutes of processor time.
#include "tests/support/process.hpp"
#include "tests/support/support.hpp"

using namespace aoi::test;

namespace {

Ran confined(const std::string& arguments, int kilobytes = 2'000'000) {
  return shell("ulimit -v " + std::to_string(kilobytes) + " -t 300; aoi " + arguments);
}

}  // namespace

TEST_CASE("a job at a limit is done") {
  for (const std::string arguments : {
           "solve --gamma 1e-5 --mu 1e-5",
           "solve --gamma 1 --mu 1e-5",
           "solve --gamma 0.01 --mu 1e-5",
           "solve --gamma 0.4 --mu 0.2 --max-rate 1e-6",
           "evaluate --gamma 1e-5 --mu 1 --policy always --deadline 1e7",
           "solve --gamma 0.4 --mu 0.2 --cap 1e7",
           "solve --gamma 0.9 --mu 0.9 --cap 400 --method rvi",
           "solve --gamma 0.4 --mu 0.2 --request-cost 1e12",
           "solve --gamma 0.4 --mu 0.2 --penalty power:8",
           "solve --gamma 0.4 --mu 0.2 --penalty power:0.1 --request-cost 1",
           "solve --reverse uniform:1:1024 --mu 0.5",
           "solve --reverse uniform:1:64 --forward uniform:1:64",
           "evaluate --gamma 1 --forward uniform:1:1024 --policy zero-wait-2",
           "evaluate --gamma 1 --mu 1 --policy periodic:1e6",
           "evaluate --gamma 0.4 --mu 0.2 --policy random:1e-6",
           "evaluate --gamma 0.4 --mu 0.2 --policy wait-1:1e7",
           "simulate --gamma 0.4 --mu 0.2 --policy wait-1:1e7",
           "simulate --gamma 0.4 --mu 0.2 --threads 1024 --slots 1e7",
           "simulate --gamma 0.4 --mu 0.2 --policy random:0 --slots 1e14",
       }) {
    const Ran ran = confined(arguments);
    CHECK_MESSAGE(ran.status == 0, arguments, ": ", ran.err);
  }
}

TEST_CASE("a job past a limit is refused before it takes much memory") {
  for (const std::string arguments : {
           "solve --gamma 0.4 --mu 0.2 --cap 1e7 --method rvi",
           "solve --reverse uniform:1:1024 --forward uniform:1:1024",
           "solve --gamma 0.4 --mu 0.2 --request-cost 1e12 --penalty power:0.1",
           "export --gamma 0.4 --mu 0.2 --cap 201 --format csv --out model",
       }) {
    const Ran ran = confined(arguments, 200'000);
    CHECK_MESSAGE(ran.status == 2, arguments, ": ", ran.err);
    CHECK_MESSAGE(ran.err.find("memory") == std::string::npos, arguments);
  }
}

TEST_CASE("simulate evaluates nothing, so a long wait takes no memory") {
  CHECK(confined("simulate --gamma 0.4 --mu 0.2 --policy wait-1:3000000 --slots 1e6 --threads 1", 150'000).status == 0);
}

TEST_CASE("running out of memory is an error like any other") {
  const Ran ran = confined("solve --gamma 0.9 --mu 0.9 --cap 400 --method rvi", 200'000);
  CHECK(ran.status == 2);
  CHECK_CONTAINS(ran.err, "not enough memory");
}
