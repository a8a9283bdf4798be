#include "report/text/layout.hpp"

#include <algorithm>

#include "base/words.hpp"

namespace aoi::report {
namespace {

constexpr std::size_t line_width = 100;

std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

std::string columns(const Rows& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - width_of(row[i]), ' ');
      line += (alignment[i] == 'r' ? padding + row[i] : row[i] + padding) + "  ";
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string paragraph(std::string_view text, std::size_t indent) {
  std::string lines;
  std::size_t width = 0;
  bool first = true;
  for (const std::string_view word : split(text, ' ')) {
    if (width > indent && width + 1 + width_of(word) > line_width) {
      lines += '\n' + std::string(indent, ' ');
      width = indent;
    } else if (!first) {
      lines += ' ';
      ++width;
    }
    first = false;
    lines += word;
    width += width_of(word);
  }
  return lines + '\n';
}

}  // namespace aoi::report
