#pragma once

#include <string_view>
#include <vector>

namespace aoi {

using Cells = std::vector<std::string_view>;

inline constexpr char no_separator = '\n';  // for a table of one column
inline constexpr int max_lines_per_row = 100;

// Splits a row into trimmed cells without their quotes, and drops empty cells at its end. The separator ' ' stands
// for any run of blanks. Returns false if a quote is still open, as when a cell goes on in the next line.
bool split_cells(std::string_view row, char separator, Cells& cells);

// The text without blanks, no-break spaces or zero bytes around it.
std::string_view trim_cell(std::string_view text);

// Whether the cell says that it has no value: empty, NA, NaN, #N/A, timeout and the like.
bool is_missing(std::string_view cell);

// Whether the text starts with what a spreadsheet shows for a failed formula, such as #DIV/0!.
bool starts_with_error(std::string_view text);

// Whether the line is a comment (# or //) or the fence around pasted text.
bool is_comment(std::string_view line);

}  // namespace aoi
