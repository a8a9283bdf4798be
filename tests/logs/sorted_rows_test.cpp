// Logs of one counter whose rows were sorted by another field.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "logs/poll_log.hpp"
#include "logs/probes/counter.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

// A probe each second, over one of three links that take spells. Losses come in bursts.
class Drive {
 public:
  explicit Drive(int probes, int first = 1) : first_(first) {
    std::mt19937_64 random(1);
    std::uint64_t link = 2;
    bool is_lost = false;
    for (int number = 1; number <= probes; ++number) {
      if (random() % 20 == 0) link = random() % 3;
      is_lost = number > 1 && number < probes && random() % 50 < (is_lost ? 35U : 1U);
      lost += is_lost;
      if (!is_lost) rows_.push_back({number, link, 10 + random() % 20});
    }
  }

  Drive& sort_by_link(bool newest_first = false) {
    std::ranges::sort(rows_, {},
                      [&](const Row& row) { return std::pair(row.link, newest_first ? -row.number : row.number); });
    return *this;
  }

  Drive& sort_by_delay() {
    std::ranges::sort(rows_, {}, [](const Row& row) { return std::pair(row.ms, row.number); });
    return *this;
  }

  std::string text(std::string_view heading) const {
    std::string text = fmt::format("time_s,seq,{},rtt_ms\n", heading);
    for (const auto& [number, link, ms] : rows_)
      text += fmt::format("{},{},l{},{}\n", number, (first_ + number - 1) % 65'536, link, ms);
    return text;
  }

  std::int64_t lost = 0;

 private:
  struct Row {
    int number;
    std::uint64_t link;
    std::uint64_t ms;
  };

  int first_;
  std::vector<Row> rows_;
};

// Channels take turns, and the rows are sorted by channel. Probes 70 and 301 to 500 are lost.
std::string hopping(int probes, int channels, std::string_view opening, std::string_view row_format) {
  std::mt19937_64 random(1);
  std::string log(opening);
  for (int channel = 0; channel < channels; ++channel) {
    for (int number = 1 + channel; number <= probes; number += channels) {
      if (number != 70 && (number <= 300 || number > 500))
        log += fmt::format(fmt::runtime(row_format), number, channel, 10 + random() % 20);
    }
  }
  return log;
}

TEST_CASE("rows that are sorted by another field give the same probes as in their own order") {
  for (const auto& [probes, heading] : {std::pair{800, "link"}, {800, "cell"}, {20'000, "link"}, {20'000, "cell"}}) {
    CAPTURE(probes);
    const Drive drive(probes);
    const Fit in_order = fit_text(drive.text(heading));
    for (const std::string& sorted :
         {Drive(drive).sort_by_link().text(heading), Drive(drive).sort_by_link(/*newest_first=*/true).text(heading)}) {
      const Fit fit = fit_text(sorted);
      CHECK(fit.lost == drive.lost);
      CHECK(fit.loss.in_bursts);
      CHECK_FALSE(contains(doubts(fit), "numbers"));
      CHECK((listed_probes(sorted) == listed_probes(drive.text(heading))));
    }
    CHECK(fit_text(Drive(drive).sort_by_link().text(heading)).loss.each_link == in_order.loss.each_link);
  }
}

TEST_CASE("a counter may wrap anywhere among sorted rows") {
  for (const int probes : {800, 7000}) {
    for (int before_wrap = 3; before_wrap < probes; before_wrap += probes / 22 + 1) {
      CAPTURE(before_wrap);
      Drive drive(probes, 65'536 - before_wrap);
      CHECK(fit_text(drive.text("cell")).lost == drive.lost);
      CHECK(fit_text(drive.sort_by_link().text("cell")).lost == drive.lost);
    }
  }
}

TEST_CASE("a label whose first row lies in a gap of an earlier cycle is no late reply") {
  std::string log = "time_s,seq,rtt_ms\n";
  for (const bool is_second : {false, true}) {
    for (int probe = 0; probe < 600; ++probe) {
      if ((probe % 8 >= 5) == is_second && probe != 300) log += fmt::format("{},{},20\n", probe, probe % 256);
    }
  }
  CHECK(reading(fit_text(log)) == "599 / 1 / 20");
}

TEST_CASE("timestamps put each label of a narrow counter in its own cycle") {
  std::string log = "time_s,seq,rtt_ms\n";
  for (const auto& [first, last] : {std::pair{0, 11}, {130, 279}, {62, 129}, {280, 316}, {12, 61}}) {
    for (int probe = first; probe <= last; ++probe) log += fmt::format("{},{},20\n", probe, probe % 256);
  }
  CHECK(reading(fit_text(log)) == "317 / 0 / 20");
}

TEST_CASE("rows that fill a leap explain it, if they are of its run") {
  const std::string first = "time_s,seq,rtt_ms\n1,1,20\n2,2,20\n3,3,20\n4,4,20\n8,12,20\n";
  check_doubted(first, "5 / 7 / 20", "skip 7 at once");
  CHECK_FALSE(contains(doubts(fit_text(first + "5,5,20\n6,6,20\n7,7,20\n7,8,20\n7,9,20\n")), "at once"));

  std::string two_runs = "seq,rtt_ms\n";  // The older lies within the newer one's outage.
  for (const auto& [newest, oldest] : {std::pair{3300, 3013}, {3013, 3013}, {1047, 0}, {3011, 1049}}) {
    for (int number = newest; number >= oldest; --number) two_runs += fmt::format("{},20\n", number);
  }
  CHECK_CONTAINS(doubts(fit_text(two_runs)), "skip 1965 at once");
}

TEST_CASE("rows in no order give their losses once the counter is named") {
  Drive drive(800);
  const std::string log = drive.sort_by_delay().text("cell");
  const Fit fit = fit_text(log, {.fields = {.sequence_column = "seq"}});
  CHECK(fit.lost == drive.lost);
  CHECK_FALSE(contains(doubts(fit), "numbers"));
  const std::string shuffled = "seq,rtt_ms\n5,10\n1,30\n7,20\n2,15\n8,25\n3,20\n";
  check_doubted(shuffled, "6 / 0 / 20", "out of order, --sequence-column 1");
  check_plain(shuffled, "6 / 2 / 20", {.fields = {.sequence_column = "1"}});
}

TEST_CASE("long steps are those of sorted rows only if the numbers make one range") {
  std::string by_channel = "seq,rtt_ms\n";
  std::string in_turn = by_channel;
  for (int row = 0; row < 400; ++row) {
    if (row != 70) by_channel += fmt::format("{},20\n", 2 + row / 50 + 8 * (row % 50));
    in_turn += fmt::format("{},20\n", 1000 * (row % 4) + row / 4);
  }
  CHECK(reading(fit_text(by_channel)) == "399 / 1 / 20");
  check_doubted(in_turn, "400 / 0 / 20", "if several sources count apart");
}

TEST_CASE("channels that take turns may be sorted across a wrap, and hold duplicates") {
  for (const int first : {1, 65'000}) {
    std::string log = "seq,rtt_ms\n";
    for (int row = 0; row < 900; ++row) {
      const std::string line = fmt::format("{},20\n", (first + row / 300 + 3 * (row % 300)) % 65'536);
      if (row != 70) log += row % 200 == 150 ? line + line : line;
    }
    check_doubted(log, "899 / 1 / 20", "4 with a duplicate reply");
    CHECK_FALSE(contains(doubts(fit_text(log)), "numbers"));
  }
}

TEST_CASE("channels that take turns may be sorted, however long the log and with an outage") {
  for (const auto& [probes, channels] : {std::pair{900, 2}, {6000, 3}, {6000, 37}, {60'000, 2}}) {
    CAPTURE(probes);
    for (const std::string& log : {hopping(probes, channels, "seq,channel,rtt_ms\n", "{},c{},{}\n"),
                                   hopping(probes, channels, "seq,link,rtt_ms\n", "{},c{},{}\n"),
                                   hopping(probes, channels, "[", R"({{"seq": {}, "channel": "c{}", "rtt_ms": {}}},)") +
                                       R"({"seq": 70, "channel": "c0", "rtt_ms": null}])"}) {
      CAPTURE(log.substr(0, 30));
      const Fit fit = fit_text(log);
      CHECK(fit.samples == probes - 201);
      CHECK(fit.lost == 201);
      CHECK(doubts(fit) == "");
    }
  }
}

TEST_CASE("the sorted rows of channels that take turns show which way their counter runs") {
  CHECK(Counter({8, 6, 4, 2, 0, 9, 7, 5, 3, 1}, /*is_icmp=*/false).counts_down());
  CHECK_FALSE(Counter({1, 3, 5, 7, 9, 0, 2, 4, 6, 8}, /*is_icmp=*/false).counts_down());
}

TEST_CASE("numbers that step by 2 to the end of a long log are no counter") {
  std::string log = "seq,rtt_ms\n";
  for (int row = 0; row < 40'000; ++row) log += fmt::format("{},20\n", 2 * row);
  check_doubted(log, "40000 / 0 / 20", "does not count the probes one by one");
}

TEST_CASE("long steps are no counter's if later rows take only some of the turns between them") {
  for (const int stride : {3, 10}) {
    std::string restarted = "seq,rtt_ms\n";
    std::string labelled = "seq,link,rtt_ms\n";
    for (int row = 0; row < 6000; ++row) {
      const int number = stride * (row % 3000) + row / 3000;
      restarted += fmt::format("{},20\n", number);
      labelled += fmt::format("{},l{},20\n", number, row / 3000);
    }
    for (const std::string& log : {restarted, labelled})
      check_doubted(log, "6000 / 0 / 20", "does not count the probes one by one");
  }
}

TEST_CASE("a duplicate does not hide that sorted labels share a counter") {
  const Fit fit = fit_text(hopping(6000, 3, "seq,link,rtt_ms\n", "{},c{},{}\n") + "6000,c2,20\n");
  CHECK(fit.samples == 5799);
  CHECK(fit.lost == 201);
}

TEST_CASE("joining some runs leaves the doubts about others") {
  std::string runs = "seq,rtt_ms\n";
  for (const int first : {1, 41, 2}) {
    for (int number = first; number <= 100; number += first == 1 ? 1 : 2) runs += fmt::format("{},20\n", number);
  }
  CHECK_CONTAINS(doubts(fit_text(runs)), "go back to 41 (row 102)");
  const std::string two_counters =
      "seq,rtt_ms\n100,9\n8000,8\n8001,9\n103,7\n8003,9\n104,8\n105,9\n8005,7\n106,9\n8006,8\n";
  CHECK_CONTAINS(doubts(fit_text(two_counters)), "skip 7899 at once");
}

TEST_CASE("the sorted rows of a log of polls give each lost poll once") {
  Drive drive(800);
  const PollLog log = read_poll_log(TextReader("log", drive.sort_by_link().text("cell")), {});
  REQUIRE(log.sources.size() == 1);
  const std::vector<LoggedPoll>& polls = log.sources[0].polls;
  CHECK(polls.size() == 800);
  CHECK(std::ranges::count_if(polls, [](const LoggedPoll& poll) { return std::isnan(poll.round_trip_ms); }) ==
        drive.lost);
}

TEST_CASE("a shared counter is seen even if the first rows are all of one host") {
  Drive drive(20'000);
  const std::string log = drive.sort_by_link().text("host");
  for (const Fit& fit : {fit_text(log), fit_text(log, {.host = "l0"})}) {
    CHECK(fit.lost == 0);
    CHECK_CONTAINS(doubts(fit), "counts the probes of several hosts together");
    CHECK_FALSE(contains(doubts(fit), "counts up with gaps"));
  }
  CHECK(fit_text(log, {.fields = {.host_column = "none"}}).lost == drive.lost);
  for (const char* const condition : {"cell=l0", "cell=l2"}) {
    const Fit fit = fit_text(drive.text("cell"), {.fields = {.where = {condition}}});
    CHECK(fit.lost == 0);
    CHECK_CONTAINS(doubts(fit), "also counts the rows that are left out");
  }
}

TEST_CASE("each of the logs that were joined end to end keeps its losses when it is picked") {
  for (const int probes : {500, 1100, 30'000}) {
    CAPTURE(probes);
    std::string log = "seq,host,rtt_ms\n";
    for (const char host : {'a', 'b', 'c'}) {
      for (int number = 1; number <= probes; ++number) {
        if (number % 50 != 10 + host - 'a') log += fmt::format("{},{},20\n", number, host);
      }
    }
    for (const char* const condition : {"host=a", "host=b", "host=c"}) {
      CAPTURE(condition);
      const Fit fit = fit_text(log, {.fields = {.where = {condition}}});
      CHECK(fit.lost == probes / 50);
      CHECK_FALSE(contains(doubts(fit), "left out"));
    }
  }
}

TEST_CASE("a shared counter gets a warning even if one host has nearly all of its numbers") {
  std::string log = "seq,host,rtt_ms\n";
  for (const bool is_rare : {false, true}) {
    for (int number = 1; number <= 3000; ++number) {
      if ((number % 20 == 0) == is_rare) log += fmt::format("{},{},20\n", number, is_rare ? "b" : "a");
    }
  }
  CHECK_CONTAINS(doubts(fit_text(log)), "are on the rows of another run or host");
  CHECK_CONTAINS(doubts(fit_text(log, {.host = "a"})), "are on the rows of another run or host");
  for (const char* const condition : {"host=a", "host=b"}) {
    const Fit fit = fit_text(log, {.fields = {.where = {condition}}});
    CHECK(fit.lost == 0);
    CHECK_CONTAINS(doubts(fit), "also counts the rows that are left out");
  }
}

}  // namespace
}  // namespace aoi::test
