#include <algorithm>
#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/support.hpp"

// The commands that take their links from a log.
namespace aoi::test {
namespace {

using Json = nlohmann::json;

struct WithLog {
  // Probes 100 ms apart, whose round trips repeat the pattern; 0 is a lost one.
  void write_log(const std::vector<int>& pattern, std::size_t probes = 600) const {
    std::string log;
    for (std::size_t i = 0; i < probes; ++i) {
      if (const int ms = pattern[i % pattern.size()]; ms > 0) {
        log += "[" + std::to_string(1700000000 + i / 10) + "." + std::to_string(i % 10) +
               "00000] 64 bytes from 192.0.2.1: icmp_seq=" + std::to_string(i + 1) +
               " ttl=64 time=" + std::to_string(ms) + " ms\n";
      }
    }
    folder.write("log", log);
  }

  Ran run(const std::string& arguments) const { return shell("aoi " + arguments, folder.path()); }

  Json json(const std::string& arguments) const {
    const Ran ran = run(arguments + " --json");
    REQUIRE_MESSAGE(ran.status == 0, ran.err);
    return Json::parse(ran.out);
  }

  // On one line, however it was wrapped.
  std::string words(const std::string& arguments) const { return run(arguments + " | tr -s '\\n ' ' '").out; }

  Scratch folder;
};

TEST_CASE_FIXTURE(WithLog, "one request at a time gets the AoI that the log's round trips give") {
  for (const std::vector<int>& pattern : std::vector<std::vector<int>>{
           {30, 35, 41, 52}, {20, 21, 22, 20, 23, 21, 20, 22, 21, 300}, {14, 20, 30, 900, 3000, 8000}}) {
    write_log(pattern);
    double sum = 0;
    double squares = 0;
    for (const int ms : pattern) {
      sum += ms;
      squares += ms * ms;
    }
    CHECK(json("evaluate --delays log --policy zero-wait-1").at("average_aoi_ms").get<double>() ==
          near(sum / static_cast<double>(pattern.size()) / 2 + squares / (2 * sum), 1e-6));
  }
}

TEST_CASE_FIXTURE(WithLog, "the loss flags of fit can be pasted, and lose as many round trips as the log") {
  std::vector<int> outages(20, 20);
  std::fill_n(outages.begin() + 5, 4, 0);
  for (const std::vector<int>& pattern : {std::vector{20, 20, 0, 20, 20}, outages}) {
    write_log(pattern);
    const Json fit = json("fit log --slot 10ms");
    const std::string flags = "--reverse-loss " + fit.at("reverse_loss").get<std::string>() + " --forward-loss " +
                              fit.at("forward_loss").get<std::string>();
    CHECK(fit.at("round_trip_loss") == 0.2);
    CHECK(fit.at("loss_in_bursts") == (pattern == outages));
    CHECK(contains(flags, ":") == (pattern == outages));
    CHECK_CONTAINS(run("fit log --slot 10ms").out, flags + "\n");

    // Each request is answered two slots later or never, so the AoI is 1 just when the round trip was not lost.
    const std::string evaluate = "evaluate --delays log --slot 10ms --policy always --deadline 1 ";
    CHECK_CONTAINS(run(evaluate).err, flags);
    const Json result = json(evaluate + flags);
    CHECK(result.at("violation_probability").get<double>() == near(0.2, 1e-5));
    CHECK(result.at("warnings").empty());
  }
}

TEST_CASE_FIXTURE(WithLog, "compare first says what it takes the links to be") {
  write_log({20, 40});
  const std::string compare = "compare --delays log --slot 10ms --policy always --slots 1e4";
  CHECK(words(compare).starts_with("This treats each link as one server, which suits a serial bus or a slow radio."));
  CHECK_CONTAINS(words(compare), "'aoi advise'");
  CHECK_FALSE(contains(words(compare + " --reverse-queue pipe --forward-queue parallel"), "server"));
  CHECK_CONTAINS(words(compare + " --reverse-queue pipe"), "side by side and the forward link as one server");
  CHECK_FALSE(contains(words("compare --gamma 0.5 --mu 0.5 --policy always --slots 0"), "advise"));
}

TEST_CASE_FIXTURE(WithLog, "compare says when the replay prefers another rule") {
  const std::string compare = "compare --delays log --slot 10ms --replay --slots 4e5 --policy always --policy ";
  std::vector<int> spells(100, 20);
  std::fill_n(spells.begin(), 50, 100);
  write_log(spells);
  const std::string differs = words(compare + "timeout:0:6 --policy periodic:2");
  CHECK_CONTAINS(differs, "Best deployable: timeout:0:6");
  CHECK_CONTAINS(differs, "The replay prefers periodic:2: request every 20 ms.");
  CHECK_FALSE(contains(words(compare + "random:0.99999"), "prefers"));
  CHECK_FALSE(contains(words(compare + "optimal"), "prefers"));
}

TEST_CASE_FIXTURE(WithLog, "with a log, a deadline and a budget take units") {
  write_log({40});
  // The age runs from 20 ms to 60 ms.
  const std::string evaluate = "evaluate --delays log --slot 10ms --policy zero-wait-1 ";
  const auto share = [&](const std::string& deadline) {
    return json(evaluate + "--deadline " + deadline).at("violation_probability").get<double>();
  };
  CHECK(share("30ms") == near(0.75));
  CHECK(share("0.048s") == near(0.25));
  CHECK(share("1ms") == near(1));
  CHECK(share("3") == near(0.5));
  CHECK_CONTAINS(run(evaluate + "--deadline 48ms").out, "P(AoI > 50 ms)");
  CHECK(json(evaluate + "--max-rate 20/s").at("inputs").at("max_rate") == 0.2);
  CHECK(json(evaluate + "--max-rate 500Hz").at("inputs").at("max_rate") == 1);
  CHECK(json(evaluate + "--max-rate 1e-1").at("inputs").at("max_rate") == 0.1);
  CHECK_CONTAINS(run(evaluate + "--max-rate 0.01/h").err, "--max-rate: ");
  CHECK_CONTAINS(run(evaluate + "--deadline 20/s").err, "--deadline: expected a time");
  CHECK_CONTAINS(run(evaluate + "--deadline 100h").err, "over the limit");
  CHECK_CONTAINS(run("evaluate --gamma 1 --mu 1 --policy always --deadline 30ms").err, "--deadline: '30ms' has a unit");
  CHECK_CONTAINS(run("solve --gamma 1 --mu 1 --max-rate 20/s").err, "--max-rate: '20/s' has a unit");

  const std::string keys = "deadline = '30ms'\nmax_rate = ['20/s', '30/s']\nslots = 0\npolicies = ['optimal']\n";
  folder.write("log.toml", keys + "delays = 'log'\nslot = '10ms'\n");
  CHECK(json("run log.toml --out out").at("computed") == 2);
  folder.write("bare.toml", keys + "gamma = 1\nmu = 1\n");
  CHECK_CONTAINS(run("run bare.toml --out bare").err, "deadline: '30ms' has a unit");
}

}  // namespace
}  // namespace aoi::test
