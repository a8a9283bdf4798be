#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "io/text/decoder.hpp"

namespace aoi {

// Reads a text file or pipe once, in constant memory, as UTF-8 with \n line ends, however it was saved.
// Failures, such as a folder or a workbook in place of text, throw InputError that names the file.
class TextReader {
 public:
  static constexpr std::size_t max_line_bytes = 1 << 20;

  explicit TextReader(const std::filesystem::path& path);

  // The start of the text, from which to tell its kind: whole lines, about 256 kB of them. Call it before reading.
  std::string_view head();

  // The next line without its end, valid until the next call; none after the last.
  std::optional<std::string_view> next_line();

  // All that is still unread. Throws LimitError if that is more than `max_bytes`.
  std::string rest(std::size_t max_bytes);

  const std::string& name() const { return name_; }
  std::int64_t line_number() const { return line_number_; }  // of the latest line, from 1
  bool line_was_ended() const { return line_was_ended_; }    // false for a last line that may have been cut off

  // Throws InputError: "NAME: problem".
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  bool read_more();  // false at the end of the file

  std::string name_;
  std::unique_ptr<std::FILE, Close> file_;
  std::optional<Decoder> decoder_;
  std::string text_;
  std::size_t position_ = 0;  // where the unread part of text_ starts
  std::int64_t line_number_ = 0;
  bool line_was_ended_ = true;
};

// A whole file, as TextReader decodes it.
std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes);

}  // namespace aoi
