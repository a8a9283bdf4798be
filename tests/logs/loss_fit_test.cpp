#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "base/limits.hpp"
#include "logs/assumptions.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

// Probes 100 ms apart, of which those marked 'x' are lost.
std::vector<std::string> replies_of(std::string_view fates, bool stamped) {
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < fates.size(); ++i) {
    if (fates[i] == 'x') continue;
    lines.push_back(fmt::format("{}64 bytes from 192.0.2.1: icmp_seq={} ttl=64 time=20.0 ms\n",
                                stamped ? fmt::format("[{}.{}00000] ", 1700000000 + i / 10, i % 10) : "", i + 1));
  }
  return lines;
}

LossFit loss_of(const std::vector<std::string>& lines) { return fit_text(join(lines, ""), {.slot_ms = 10}).loss; }

std::string outages() {
  std::string fates;
  for (int i = 0; i < 10; ++i) fates += std::string(20, '.') + "xxxxx" + std::string(25, '.');
  return fates;
}

TEST_CASE("independent losses are split between the links, and show no bursts") {
  CHECK(loss_flags(fit_text(table_of({10, 20}))).empty());
  std::mt19937 random(1);
  std::string fates(3000, '.');
  for (std::size_t i = 1; i + 1 < fates.size(); ++i) fates[i] = random() % 5 == 0 ? 'x' : '.';
  const LossFit loss = loss_of(replies_of(fates, true));
  CHECK(loss.share == near(static_cast<double>(std::ranges::count(fates, 'x')) / 3000));
  CHECK(1 - std::pow(1 - loss.each_link.share(), 2) == near(loss.share, 1e-5));
  CHECK_FALSE(loss.in_bursts);
  CHECK_FALSE(loss.each_link.comes_in_bursts());
  CHECK_FALSE(loss_of(replies_of(std::string(150, '.') + "xx" + std::string(150, '.'), true)).in_bursts);
}

TEST_CASE("bursts give the log's runs of lost probes, whatever the order of the replies") {
  std::vector<std::string> lines = replies_of(outages(), true);
  const LossFit loss = loss_of(lines);
  CHECK(loss.interval_ms.value() == near(100, 1e-4));
  REQUIRE(loss.each_link.comes_in_bursts());
  double bad = 0;  // the chance of it, one probe after a good slot
  for (int slot = 0; slot < 10; ++slot) bad += (1 - bad) * loss.each_link.to_bad() - bad * loss.each_link.to_good();
  CHECK(1 - (1 - bad) * (1 - bad) == near(10.0 / 450, 1e-3));

  for (std::size_t i = 10; i + 10 < lines.size(); i += 7) std::swap(lines[i], lines[i + 2]);
  CHECK(loss_of(lines).each_link == loss.each_link);
}

TEST_CASE("bursts need the time between probes, which a summary also gives") {
  std::vector<std::string> lines = replies_of(outages(), false);
  CHECK(loss_of(lines).in_bursts);
  CHECK_FALSE(loss_of(lines).each_link.comes_in_bursts());
  lines.emplace_back("500 packets transmitted, 450 received, 10% packet loss, time 49900ms\n");
  CHECK(loss_of(lines).each_link == loss_of(replies_of(outages(), true)).each_link);
}

TEST_CASE("a pause in the logging is no part of the time between probes") {
  std::vector<std::string> lines = replies_of(outages(), true);
  for (std::size_t i = 200; i < lines.size(); ++i) lines[i][5] = '9';
  CHECK(loss_of(lines).interval_ms.value() == near(100, 1e-4));
}

TEST_CASE("the loss stays within the model's limits") {
  const std::vector<std::string> lines = replies_of(std::string(50, '.') + std::string(900, 'x') + "..", true);
  const Loss loss = fit_text(join(lines, ""), {.slot_ms = 0.01}).loss.each_link;
  CHECK(loss.spell().value() <= limits::max_spell);
  CHECK(Loss::parse(loss.text()) == loss);
  const LossFit dead =
      loss_of({replies_of(".", false)[0], "9000000 packets transmitted, 1 received, 99% packet loss\n"});
  CHECK(dead.each_link.share() == limits::max_loss);
}

}  // namespace
}  // namespace aoi::test
