#include "io/policy/table_files.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {
namespace {

System bursty_fifo() {
  System system = System::geometric(0.4, 0.2);
  system.forward_queue = Queue::fifo(3);
  system.reverse_loss = Loss::bursts(0.1, 4);
  return system;
}

// It sends from an age that grows with the updates in flight, and later after a bad slot.
Table reduced_fifo_table() {
  Table table;
  for (int updates = 0; updates <= 4; ++updates) {
    for (const bool bad : {false, true}) {
      const Table::Key key{.updates = updates, .detail = {.reverse_bad = bad}};
      const int from = updates + (bad ? 4 : 2);
      table.add(key, {key.youngest(), from - 1, 0});
      table.add(key, {from, 8, 1});
    }
  }
  return table;
}

Table full_fifo_table() {
  Table table(Table::Form::full);
  table.add({.requests = 3, .detail = {.forward_bad = true}}, {1, 9, 0.5});
  table.add({.updates = 4, .waiting_age = 1, .service_age = 6, .detail = {.queued_ages = {4, 2}}}, {6, 9, 1});
  table.add({.updates = 4, .waiting_age = 1, .service_age = 6, .detail = {.queued_ages = {4, 3}}}, {6, 9, 0});
  return table;
}

TEST_CASE("tables for other links come back from JSON and CSV") {
  const Scratch scratch;
  for (const Table& table : {reduced_fifo_table(), full_fifo_table()}) {
    for (const char* name : {"t.json", "t.csv"}) {
      save_table(scratch / name, table, bursty_fifo());
      CHECK(load_table(scratch / name).table == table);
    }
    CHECK(load_table(scratch / "t.json").solved_for == bursty_fifo());
  }
}

TEST_CASE("only the paper's links are stored in format 1, which names no queue or loss") {
  const Scratch scratch;
  const auto stored = [&](const Table& table, const System& system) {
    save_table(scratch / "t.json", table, system);
    return read_bytes(scratch / "t.json");
  };
  Table plain;
  plain.add({}, {1, 1, 1});
  const std::string papers = stored(plain, System::geometric(0.4, 0.2));
  CHECK_CONTAINS(papers, "\"format_version\": 1,");
  CHECK_FALSE(contains(papers, "queue"));
  CHECK_FALSE(contains(papers, "loss"));
  CHECK_CONTAINS(stored(plain, bursty_fifo()), "\"format_version\": 2,");
  CHECK_CONTAINS(stored(reduced_fifo_table(), System::geometric(0.4, 0.2)), "\"format_version\": 2,");
}

TEST_CASE("a reduced table for a long queue gives the same advice when spelt out") {
  const Scratch scratch;
  const Table reduced = reduced_fifo_table();
  save_table(scratch / "t.csv", reduced, bursty_fifo(), Table::Form::full);
  const Table full = load_table(scratch / "t.csv").table;
  REQUIRE(full.form() == Table::Form::full);
  for (const bool bad : {false, true}) {
    for (int newest = 0; newest <= 10; ++newest) {
      const auto between = static_cast<std::int16_t>(newest + 1);
      const FullState state({.aoi = newest + 5, .updates = 3, .waiting_age = newest, .service_age = newest + 2},
                            {.queued_ages = {between}, .reverse_bad = bad});
      CHECK(full.advise(state).send == (newest >= (bad ? 7 : 5) ? 1 : 0));
    }
  }
}

TEST_CASE("queued ages out of order are refused") {
  const Scratch scratch;
  const auto path = scratch.write("t.csv", csv_header(full_columns()) + ",queued_age_1,action\n9,0,0,2,1,1,4,5,1\n");
  CHECK_CONTAINS(error_of([&] { load_table(path); }), "the queued ages must fall");
}

}  // namespace
}  // namespace aoi::test
