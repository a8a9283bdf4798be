#include "io/text/text_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "base/error.hpp"
#include "base/progress.hpp"

// Keeps a buffer of decoded text, which is refilled a piece at a time and drops what has been read. The start of the
// text can therefore be inspected before reading, even if it comes from a pipe.
namespace aoi {
namespace {

// A stray control character is no reason to refuse a file; one in every forty is.
bool looks_binary(std::string_view text) {
  const auto is_control = [](unsigned char c) { return c < '\a' || (c > '\r' && c < ' ' && c != '\x1B'); };
  return static_cast<std::size_t>(std::ranges::count_if(text, is_control)) > 1 + text.size() / 40;
}

// Removes the escape codes that colour text in a terminal. A code that is cut off stays until its end is read.
void remove_colours(std::string& text, std::size_t from) {
  constexpr std::string_view opening = "\x1B[";
  std::size_t kept = text.find(opening, from);
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size();) {
    const std::size_t end = text.compare(at, opening.size(), opening) == 0
                                ? text.find_first_not_of("0123456789;?", at + opening.size())
                                : std::string::npos;
    if (end != std::string::npos && std::isalpha(static_cast<unsigned char>(text[end]))) {
      at = end + 1;
    } else {
      text[kept++] = text[at++];
    }
  }
  text.resize(kept);
}

}  // namespace

TextReader::TextReader(const std::filesystem::path& path) : name_(path.string()), bytes_(path) {}

TextReader::TextReader(std::string name, std::string text) : name_(std::move(name)), text_(std::move(text)) {
  remove_colours(text_, 0);
}

std::string_view TextReader::head(std::size_t bytes) {
  while (text_.size() < bytes && read_more()) {
  }
  const std::string_view start = std::string_view(text_).substr(0, bytes);
  const std::size_t whole_lines = start.rfind('\n') + 1;
  return start.size() == bytes && whole_lines > bytes / 2 ? start.substr(0, whole_lines) : start;
}

std::optional<std::string_view> TextReader::next_line() {
  std::size_t end = text_.find('\n', position_);
  while (end == std::string::npos && text_.size() - position_ <= max_line_bytes && read_more()) end = text_.find('\n');
  if (position_ == text_.size()) return std::nullopt;

  ++line_number_;
  line_was_ended_ = end != std::string::npos;
  const std::string_view line = std::string_view(text_).substr(position_, end - position_);
  if (line.size() > max_line_bytes) {
    throw LimitError(
        fmt::format("{}: line {} is longer than the limit of {} bytes", name_, line_number_, max_line_bytes));
  }
  position_ += line.size() + line_was_ended_;
  return line;
}

std::string_view TextReader::next_piece() {
  while (position_ == text_.size() && read_more()) {
  }
  return std::string_view(text_).substr(std::exchange(position_, text_.size()));
}

std::string TextReader::rest(std::size_t max_bytes) {
  do {
    if (text_.size() - position_ > max_bytes) {
      throw LimitError(fmt::format("{}: larger than the limit of {} bytes", name_, max_bytes));
    }
  } while (read_more());
  text_.erase(0, std::exchange(position_, 0));
  return std::exchange(text_, {});
}

void TextReader::fail(std::string_view problem) const { throw InputError(fmt::format("{}: {}", name_, problem)); }

bool TextReader::read_more() {
  checkpoint("reading");
  if (!bytes_) return false;
  const std::string bytes = bytes_->next_piece();
  if (bytes.empty()) bytes_.reset();
  const bool is_first = !decoder_;
  if (is_first) {
    if (const auto kind = binary_kind(bytes)) fail(fmt::format("this is {}; save it as plain text or CSV", *kind));
    decoder_.emplace(bytes);
  }
  text_.erase(0, std::exchange(position_, 0));
  constexpr std::size_t longest_code = 32;
  const std::size_t unchecked = text_.size() - std::min(text_.size(), longest_code);
  decoder_->decode(bytes, bytes.empty(), text_);
  if (is_first && looks_binary(text_)) fail("this is a binary file, not text");
  remove_colours(text_, unchecked);
  return true;
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes) {
  return TextReader(path).rest(max_bytes);
}

}  // namespace aoi
