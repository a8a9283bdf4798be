#include <fmt/format.h>

#include "base/words.hpp"
#include "io/tables/table_reader.hpp"
#include "tests/support/support.hpp"

namespace aoi::test {
namespace {

// The table as "name|name/1|2/3|4", with "?" for a cell that is no number.
std::string read(std::string_view bytes) {
  const Scratch scratch;
  TextReader text(scratch.write("table", bytes));
  TableReader table(text);
  std::vector<std::string> cells;
  for (const Column& column : table.columns()) cells.push_back(column.name);
  std::string all = join(cells, "|");
  while (table.next_row()) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto number = table.number(i);
      cells[i] = number ? fmt::format("{}", number->value) : "?";
    }
    all.append("/").append(join(cells, "|"));
  }
  return all;
}

TEST_CASE("one table reads the same however it was saved") {
  for (const std::string bytes : {
           "n,delay\n1,12.5\n2,1234.5\n",
           "n;delay\r\n1;12,5\r\n2;1234,5",
           "n\tdelay\n1\t12,5\n2\t1.234,5\n",
           "n delay\n1 12,5\n2 1234,5\n",
           "  n   delay\n  1    12.5\n  2  1234.5\n",
           "n | delay\n1 | 12.5\n2 | 1234.5\n",
           "n, delay\n1, 12.5\n2, 1234.5\n",
           "\"n\",\"delay\"\n\"1\",\"12.5\"\n\"2\",\"1,234.5\"\n",
           "n,delay\n1,\"12,5\"\n2,\"1\u00A0234,5\"\n",
           "sep=;\nn;delay\n1;12.5\n2;1234.5\n",
           "Run 3 of link A, by night\n\nn,delay\n1,12.5\n2,1234.5\n",
           "Run 3 of link A\nn delay\n1 12.5\n2 1234.5\n",
           "Exported,2024-03-01 10:00\nRows,2\n\nn,delay\n1,12.5\n2,1234.5\n",
           "Probe,Timing\nn,delay\n1,12.5\n2,1234.5\n",
           "# a comment, with 1 comma\nn,delay,\n1,12.5,\n  \n# another\n2,1234.5,\n,,\n",
           "# n delay\n1 1.25e1\n2 1.2345E+03\n",
           "```csv\nn,delay\n1,12.5\nn,delay\n2,1234.5\n```\n",
           "n delay\n1 12.5 ms\n2 1234.5 ms\n",
           "n,delay\n1,１２．５\n2,1234.5\n",
       }) {
    CAPTURE(bytes);
    CHECK(read(bytes) == "n|delay/1|12.5/2|1234.5");
  }
}

TEST_CASE("a table may have no header, or one column") {
  CHECK(read("1,12.5\n2,13\n") == "|/1|12.5/2|13");
  CHECK(read("1,NA\n2,13\n3,14\n") == "|/1|?/2|13/3|14");
  CHECK(read("about 1,2,3\n4,5,6\n7,8,9\n") == "||/?|2|3/4|5|6/7|8|9");
  CHECK(read("12.5\n13\n") == "/12.5/13");
  CHECK(read("round trip\ntimeout\n12.5\n") == "round trip/?/12.5");
  CHECK(read("delay\n#DIV/0!\n12.5\n") == "delay/?/12.5");
  CHECK(read("delay\n12,5\n13,25\n") == "delay/12.5/13.25");
  CHECK(read("a,b\n1,2\n3\n") == "a|b/1|2/3|?");
}

TEST_CASE("names stay with their columns") {
  CHECK(read("sent 0,received 1\n0,1\n2,3\n") == "sent 0|received 1/0|1/2|3");
  CHECK(read("sent 0\treceived 1\n0\t1\n2\t3\n") == "sent 0|received 1/0|1/2|3");
  CHECK(read("n,delay\n,ms\n1,12\n") == "n|delay (ms)/1|12");
  CHECK(read("n,delay\nid,[s]\n1,12\n") == "n|delay (s)/1|12");
  CHECK(read("at delay (ms)\n2024-03-01 10:00:00 12\n") == "at|delay (ms)/?|12");
  CHECK(read("\"a\" \"b\"\n\"1\" 5 6\n\"2\" 7 8\n") == "|a|b/1|5|6/2|7|8");
  CHECK(read("probe id delay size\n1 12 64\n") == "||/1|12|64");
  CHECK(read("n delay ttl\n1 12 64\n2  64\n3 13 64\n") == "n|delay|ttl/1|12|64/2|?|64/3|13|64");
  CHECK(read("Samples,2\n\nhost,delay\na,12\nb,13\n") == "host|delay/?|12/?|13");
  CHECK(read("host,delay\na,12\nb,no reply\nc,13\n") == "host|delay/?|12/?|?/?|13");
  CHECK(read("note,delay\n\"a, \"\"b\"\"\n5,6\",12\nc,13\n") == "note|delay/?|12/?|13");
}

TEST_CASE("one mark before three digits is settled by the other cells, or refused") {
  CHECK(read("a\tb\n1\t1,234\n2\t12,5\n") == "a|b/1|1.234/2|12.5");
  CHECK(read("a\tb\n1\t1,234\n2\t12.5\n") == "a|b/1|1234/2|12.5");
  CHECK(read("a;b\n1;1.234\n2;12,5\n") == "a|b/1|1234/2|12.5");
  CHECK(read("a;b\n1;1,234\n") == "a|b/1|1.234");
  CHECK(read("a;b\n1;1.234\n") == "a|b/1|1.234");
  CHECK_CONTAINS(error_of([] { read("a\tb\n1\t1,234\n"); }), "row 2: the comma in '1,234' may mark decimals or");
  CHECK_FALSE(to_numeral("192.168.1.1"));
  CHECK_FALSE(to_numeral("12 34"));
  CHECK_FALSE(to_numeral("12 kg"));
}

TEST_CASE("what is no table is refused") {
  CHECK_CONTAINS(error_of([] { read(" \n"); }), "empty");
  CHECK_CONTAINS(error_of([] { read("n,delay\n"); }), "no rows of numbers");
  CHECK_CONTAINS(error_of([] { read("n,delay\n1,2\n2,\"3\n3,4\n"); }), "row 3: a quote is opened and never closed");
}

TEST_CASE("instants keep every digit") {
  CHECK(*to_instant("1721808579908000001") - *to_instant("1721808579908000000") == 1);
  CHECK(*to_instant("1721808579.908000001", 9) == Instant{1721808579908000001, 0});
  CHECK(*to_instant("1.5E+03") == Instant{1500, 0});
  CHECK(*to_instant("25e-3") == Instant{0, 0.025});
  CHECK(*to_instant("-1.25") == Instant{-2, 0.75});
  for (const char* bad : {"", ".", "1e", "1e19", "1x", "--1"}) CHECK_FALSE(to_instant(bad));
}

TEST_CASE("ISO 8601 times are read with their zones") {
  for (const char* text : {"2024-03-01T10:00:00.125Z", "2024-03-01 10:00:00,125", "2024-03-01T15:30:00.125+05:30",
                           "2024-03-01 05:00:00.125 -0500", "20240301T110000.125+01", "2024/03/01 10:00:00.125 UTC"}) {
    CAPTURE(text);
    CHECK(to_date_time(text).value().seconds == Instant{1709287200, 0.125});
  }
  for (const char* bad :
       {"2023-02-29T10:00", "2024-03-01", "01/02/2024 10:00", "2024-03-01 10:00 PM", "202403011000"}) {
    CHECK_FALSE(to_date_time(bad));
  }
}

}  // namespace
}  // namespace aoi::test
