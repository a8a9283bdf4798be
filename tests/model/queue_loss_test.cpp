#include "model/loss.hpp"
#include "model/queue.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {
namespace {

TEST_CASE("a queue comes back from its text, and knows its places") {
  for (const auto& [text, places] :
       {std::pair{"latest", 1}, {"none", 0}, {"fifo:1", 1}, {"fifo:1000", 1000}, {"preempt", 0}}) {
    const Queue queue = Queue::parse(text);
    CHECK(queue.text() == text);
    CHECK(queue.places() == places);
    CHECK(queue.has_server());
  }
  CHECK(Queue::parse("parallel") == Queue::parallel());
  CHECK(Queue::parse("pipe") == Queue::pipe());
  CHECK_FALSE(Queue::parallel().has_server());
  CHECK_FALSE(Queue::pipe().has_server());
  CHECK(Queue::parse("latest") == Queue());
  CHECK(Queue::parse("fifo:0") == Queue::none());
}

TEST_CASE("a bad queue is refused with its cause") {
  for (const auto& bad : {std::pair{"fifo", "expected fifo:K"},
                          {"fifo:-1", "from 0 to 1000"},
                          {"fifo:1.5", "whole number"},
                          {"latest:1", "expected latest"},
                          {"paralel", "did you mean 'parallel'"}}) {
    CHECK_CONTAINS(error_of([&] { Queue::parse(bad.first); }), bad.second);
  }
}

TEST_CASE("a loss comes back from its text") {
  for (const char* text : {"0", "0.1", "0.25:7.5"}) CHECK(Loss::parse(text).text() == text);
  CHECK(Loss::parse("0:5") == Loss());
  CHECK_FALSE(Loss().loses());
  CHECK_FALSE(Loss::independent(0.1).comes_in_bursts());
}

TEST_CASE("bursts have the share and the length that were asked for") {
  const Loss loss = Loss::bursts(0.2, 5);
  CHECK(loss.to_good() == near(0.2));
  CHECK(loss.to_bad() == near(0.05));
  CHECK(Loss::bursts(0.8, 4).to_bad() == 1);
}

TEST_CASE("a bad loss is refused with its cause") {
  for (const auto& bad : {std::pair{"1", "from 0 to 0.999"},
                          {"-0.1", "from 0 to 0.999"},
                          {"0.1:0.5", "from 1 to"},
                          {"0.8:3", "needs bursts of at least 4 slots"},
                          {"0.1:2:3", "expected P or P:B"}}) {
    CHECK_CONTAINS(error_of([&] { Loss::parse(bad.first); }), bad.second);
  }
}

}  // namespace
}  // namespace aoi::test
