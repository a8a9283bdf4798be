#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace aoi {

using Cells = std::vector<std::string_view>;

inline constexpr char no_separator = '\n';  // for a table of one column
inline constexpr int max_lines_per_row = 100;

// Splits a row into trimmed cells without their quotes, and drops empty cells at its end. The separator ' ' stands
// for any run of blanks. Returns false if a quote is still open, as when a cell goes on in the next line.
bool split_cells(std::string_view row, char separator, Cells& cells);

// Where a column's heading stands in its line, in characters.
struct Span {
  std::size_t start = 0;
  std::size_t end = 0;
};

// The stretches of a line that blanks separate.
std::vector<Span> spans_of(std::string_view line);

// For a table that is aligned under its headings: each word goes to the column that it stands under, or else follows.
void split_by_position(std::string_view row, const std::vector<Span>& headings, Cells& cells);

// The text without blanks, no-break spaces or zero bytes around it.
std::string_view trim_cell(std::string_view text);

// Whether the cell says that it has no value: empty, NA, NaN, #N/A, timeout and the like.
bool is_missing(std::string_view cell);

// Whether the text has a word for a probe that failed: "Request timed out.", "TimedOut", "no reply", "unreachable".
bool tells_of_failure(std::string_view text);

// Whether the line only rules off a part of a table, as "---- ------" and "|---|--:|" do.
bool is_rule(std::string_view line);

// Whether the text starts with what a spreadsheet shows for a failed formula, such as #DIV/0!.
bool starts_with_error(std::string_view text);

// Whether the line is a comment (# or //) or the fence around pasted text.
bool is_comment(std::string_view line);

// A name's words in lower case: "Round-trip timeMs (µs)" gives round, trip, time, ms, µs.
std::vector<std::string> words_of(std::string_view name);

// Whether one of the words is in the list, in which spaces separate them.
bool has_any(const std::vector<std::string>& words, std::string_view list);

}  // namespace aoi
