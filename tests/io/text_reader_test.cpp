#include "io/text/text_reader.hpp"

#include <unistd.h>

#include <array>

#include "tests/support/support.hpp"

namespace aoi::test {
namespace {

using namespace std::string_literals;

std::string utf16(std::u16string_view text, bool little) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(little ? unit & 0xFF : unit >> 8);
    bytes += static_cast<char>(little ? unit >> 8 : unit & 0xFF);
  }
  return bytes;
}

std::string decoded(std::string_view bytes) { return read_text_file(Scratch().write("file", bytes), 1 << 24); }

TEST_CASE("text reads the same in every encoding and with every line end") {
  const std::string plain = "delay (µs) €\n12\n";
  CHECK(decoded(plain) == plain);
  CHECK(decoded("\xEF\xBB\xBF" + plain) == plain);
  CHECK(decoded("delay (\xB5s) \x80\r\n12\r\n\x1A") == plain);
  CHECK(decoded("delay (µs) €\r12\r") == plain);
  for (const bool little : {true, false}) {
    CHECK(decoded(utf16(u"\uFEFFdelay (µs) €\r\n12\r\n", little)) == plain);
    CHECK(decoded(utf16(u"delay (µs) €\n12\n", little)) == plain);
  }
  CHECK(decoded("").empty());
  CHECK(decoded("caf\xE9") == "café");
}

TEST_CASE("characters and line ends may be split between pieces") {
  for (const std::string& bytes : {"a\r\n😀é\r\nb"s, utf16(u"\uFEFFa\r\n😀é\r\nb", true)}) {
    Decoder decoder(bytes);
    std::string text;
    for (const char byte : bytes) decoder.decode({&byte, 1}, false, text);
    decoder.decode("", true, text);
    CHECK(text == "a\n😀é\nb");
  }
}

TEST_CASE("lines are numbered across pieces, and the head does not use them up") {
  std::string bytes;
  for (int i = 1; i <= 60'000; ++i) bytes += std::to_string(i) + "\r\n";
  const Scratch scratch;
  TextReader reader(scratch.write("file", bytes + "60001"));
  CHECK(reader.head().starts_with("1\n2\n"));
  CHECK(reader.head().ends_with('\n'));
  CHECK(reader.head(2 * TextReader::head_bytes).ends_with("60000\n60001"));
  int right = 0;
  while (const auto line = reader.next_line()) right += *line == std::to_string(reader.line_number());
  CHECK(right == 60'001);
  CHECK_FALSE(reader.line_was_ended());
}

TEST_CASE("a pipe can be read") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(write(ends[1], "a\r\nb", 4) == 4);
  close(ends[1]);
  CHECK(read_text_file("/dev/fd/" + std::to_string(ends[0]), 100) == "a\nb");
  close(ends[0]);
}

TEST_CASE("what is not text is named") {
  const Scratch scratch;
  CHECK_CONTAINS(error_of([] { decoded("PK\x03\x04rest"); }), "workbook");
  CHECK_CONTAINS(error_of([] { decoded("\x1F\x8B\x08"); }), "gzip");
  CHECK_CONTAINS(error_of([] { decoded("one\ntwo\0\0\0\0"s); }), "binary file");
  CHECK(decoded("one stray zero\0\n"s) == "one stray zero\0\n"s);
  CHECK_CONTAINS(error_of([&] { read_text_file(scratch.path(), 9); }), "folder");
  CHECK_CONTAINS(error_of([&] { read_text_file(scratch / "absent", 9); }), "absent: cannot be read");
}

TEST_CASE("the limits on a file and on a line hold") {
  const Scratch scratch;
  CHECK(read_text_file(scratch.write("file", "12345"), 5) == "12345");
  CHECK_CONTAINS(error_of([&] { read_text_file(scratch / "file", 4); }), "limit of 4 bytes");

  const std::string longest(TextReader::max_line_bytes, 'x');
  TextReader reader(scratch.write("file", longest + "\n" + longest + "x\n"));
  CHECK(reader.next_line()->size() == longest.size());
  CHECK_CONTAINS(error_of([&] { reader.next_line(); }), "line 2 is longer");
}

}  // namespace
}  // namespace aoi::test
