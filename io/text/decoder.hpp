#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace aoi {

// What a file that starts with these bytes is, if it is a known kind of binary file: "a PDF document".
std::optional<std::string_view> binary_kind(std::string_view start);

// Turns a file's bytes, piece by piece, into UTF-8 with \n line ends. It reads UTF-8 and UTF-16, and takes any byte
// that is not valid UTF-8 as Windows-1252: digits and separators are the same in every Windows code page.
class Decoder {
 public:
  explicit Decoder(std::string_view start);  // the file's first bytes, which tell the encoding

  // Appends to `text`. A character that is split between pieces is held back until the next one, or the last.
  void decode(std::string_view bytes, bool last, std::string& text);

 private:
  enum class Encoding { utf8, utf16_little, utf16_big };

  // These return how many bytes they used.
  std::size_t decode_utf8(std::string_view bytes, bool last, std::string& text);
  std::size_t decode_utf16(std::string_view bytes, bool last, std::string& text);
  void append(char32_t character, std::string& text);

  Encoding encoding_ = Encoding::utf8;
  std::string held_;
  bool after_return_ = false;
};

}  // namespace aoi
