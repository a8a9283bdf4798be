#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "io/text/byte_reader.hpp"
#include "io/text/decoder.hpp"

namespace aoi {

// Reads a text file or pipe once, in constant memory, as UTF-8 with \n line ends, however it was saved, packed or
// coloured. Failures, such as a folder or a workbook in place of text, throw InputError that names the file.
class TextReader {
 public:
  static constexpr std::size_t max_line_bytes = 1 << 20;
  static constexpr std::size_t head_bytes = 1 << 18;

  TextReader(const std::filesystem::path& path);   // implicit, so that a path can stand for its text
  TextReader(std::string name, std::string text);  // of text that is already UTF-8 with those line ends

  // The start of the text, from which to tell its kind, in whole lines unless they are very long. Call it before
  // reading. A longer head ends the life of a shorter one.
  std::string_view head(std::size_t bytes = head_bytes);

  // The next line without its end, valid until the next call; none after the last.
  std::optional<std::string_view> next_line();

  // The next stretch of text, whatever its lines, valid until the next call; empty after the last.
  std::string_view next_piece();

  // All that is still unread. Throws LimitError if that is more than `max_bytes`.
  std::string rest(std::size_t max_bytes);

  const std::string& name() const { return name_; }
  std::int64_t line_number() const { return line_number_; }  // of the latest line, from 1
  bool line_was_ended() const { return line_was_ended_; }    // false for a last line that may have been cut off

  // Throws InputError: "NAME: problem".
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  bool read_more();  // false at the end of the file

  std::string name_;
  std::optional<ByteReader> bytes_;  // none once they are all read
  std::optional<Decoder> decoder_;
  std::string text_;
  std::size_t position_ = 0;  // where the unread part of text_ starts
  std::int64_t line_number_ = 0;
  bool line_was_ended_ = true;
};

// A whole file, as TextReader decodes it.
std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes);

}  // namespace aoi
