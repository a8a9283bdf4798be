#include <algorithm>

#include "tests/support/process.hpp"
#include "tests/support/support.hpp"

using namespace aoi::test;

namespace {

void check_refused(const std::string& script, std::string_view cause) {
  INFO(script);
  const Ran ran = shell(script);
  CHECK(ran.status == 2);
  CHECK(ran.out.empty());
  CHECK(std::ranges::count(ran.err, '\n') == 1);
  CHECK_CONTAINS(ran.err, cause);
}

}  // namespace

TEST_CASE("bad input exits with 2 and one line that names the cause") {
  for (const std::string rate : {"0", "1.5", "nan", "0.4x", "-0.4", "1e-6", "''"})
    check_refused("aoi solve --mu 0.2 --gamma " + rate, "--gamma");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"--slots -5", "--slots: expected a whole number"},
      {"--slots 0", "--slots"},
      {"--seed -1", "--seed"},
      {"--threads 0", "--threads"},
      {"--policy optmal", "--policy: unknown policy 'optmal'; did you mean 'optimal'?"},
      {"--policy absent.json", "absent.json"},
      {"stray", "stray word 'stray'"},
      {"--slot 5ms", "--slot: needs a log"},
      {"--slos 5", "did you mean '--slo"},
      {"--gamma 0.5", "--gamma: is given twice"},
      {"--seed", "--seed"},
      {"--seed --json", "--seed"},
      {"--reverse fixed:2", "--reverse: cannot be given together with --gamma"},
      {"--cap 401 --method rvi", "--cap"},
      {"--cap 1e8", "--cap"},
      {"--engine vectr", "did you mean 'vector'"},
      {"--penalty power:0", "--penalty"},
      {"--max-rate 0", "--max-rate"},
      {"--forward-loss 1", "--forward-loss: expected a number from 0 to 0.999"},
      {"--reverse-loss 0.9:2", "--reverse-loss: a loss of 0.9 needs bursts of at least 9 slots"},
      {"--forward-queue fifo:-1", "--forward-queue: expected a whole number"},
      {"--reverse-queue preemt", "did you mean 'preempt'"},
      {"--forward-queue pipe --engine vector", "--engine: "},
      {"--policy retry:0:5 --engine vector", "--engine: the vector engine cannot run policy 'retry:0:5'"},
      {"--forward-queue pipe", "--policy: is needed"},
      {"--reverse-queue parallel --method rvi", "--method: rvi needs a server"},
      {"--trace absent/t.csv", "--trace: cannot write 'absent/t.csv'"},
  };
  for (const auto& [flags, cause] : cases) check_refused("aoi simulate --gamma 0.4 --mu 0.2 " + flags, cause);
  check_refused("aoi solve --gamma 0.4", "--mu: is required");
  check_refused("aoi solve --gamma 0.4 --mu 0.2 --out table.txt", "--out");
  check_refused("aoi fit absent.txt --slot fast", "--slot: expected a time with its unit");
  check_refused("aoi export --gamma 0.4 --mu 0.2 --forward-queue pipe --format csv --out m", "--forward-queue: ");
  check_refused("aoi slove", "did you mean 'solve'");
}

TEST_CASE("a damaged table is refused with its file") {
  const std::string solved =
      "aoi solve --gamma 0.4 --mu 0.2 --out t.json >/dev/null; aoi solve --gamma 0.4 --mu 0.2 --out t.csv >/dev/null;";
  const std::string used = "; aoi simulate --gamma 0.4 --mu 0.2 --policy bad";
  check_refused(solved + "head -c 400 t.json >bad" + used, "bad");
  check_refused(solved + "head -n 12 t.csv >bad" + used, "bad: the table has no row for the reachable state");
  check_refused("printf '{\"rows\":%0100000d' 0 | tr 0 [ >bad" + used, "bad");
}

TEST_CASE("a closed pipe ends the command quietly, and a full device with an error") {
  const Ran closed = shell("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; aoi solve --gamma 0.4 --mu 0.2 >&4");
  CHECK((closed.status == 141 ? closed.err.empty() : closed.status == 2));  // 2 where the signal is ignored
  check_refused("aoi solve --gamma 0.4 --mu 0.2 >/dev/full", "cannot write to standard output");
}

TEST_CASE("a write that fails leaves the old file") {
  const Ran ran = shell(
      "echo old >t.csv; (ulimit -f 8; aoi solve --gamma 0.4 --mu 0.2 --cap 30 --form full --out t.csv 2>&1 | tail -1); "
      "ls -A; cat t.csv");
  CHECK(ran.out == "error: cannot write 't.csv': File too large\nt.csv\nold\n");
}

TEST_CASE("Ctrl-C leaves no half-written file") {
  // The second file is a pipe that nobody reads, so the export waits there with the first still a draft.
  const Ran ran = shell(R"script(mkfifo model.states.csv
    env --default-signal=INT aoi export --gamma 0.4 --mu 0.2 --cap 9 --format csv --out model &
    until [ -n "$(find . -name '*.part' -size +0 2>/dev/null)" ] || [ $SECONDS -gt 60 ]; do sleep 0.02; done
    kill -INT $!; wait $!; echo $?; ls -A)script");
  CHECK(ran.out == "130\nmodel.states.csv\n");
  CHECK(ran.err.empty());
}

TEST_CASE("output to a redirected stream is appended, under any of its names") {
  for (const std::string output : {"/dev/stdout >>log", "/dev/stderr 2>>log", "/dev/fd/7 7>>log", "log >>log"}) {
    const Ran ran = shell("echo earlier >log; (aoi evaluate --gamma 1 --mu 1 --distribution " + output +
                          ") >/dev/null; head -2 log");
    CHECK(ran.out == "earlier\naoi,probability,tail\n");
  }
}

TEST_CASE("no output replaces the command's own input, or another output") {
  check_refused("printf 'rtt_ms\\n4\\n' >log; aoi evaluate --delays log --distribution ./log",
                "--distribution: './log' is a file");
  check_refused("aoi simulate --gamma 1 --mu 1 --trace out --distribution out", "--distribution");
}

TEST_CASE("a report is written with standard input and error closed") {
  CHECK(shell("timeout 120 aoi compare --gamma 0.4 --mu 0.2 --slots 0 --policy optimal --report c.html <&- 2>&- "
              ">/dev/null && "
              "ls c-figures/*.svg")
            .status == 0);
}

TEST_CASE("a number in another spelling is shown in the right one") {
  for (const std::string rate : {"0,4", "2/5", "40%"})
    check_refused("aoi solve --mu 0.2 --gamma " + rate, "with a point: 0.4\n");
}
