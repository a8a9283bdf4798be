#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace aoi::report {

using Rows = std::vector<std::vector<std::string>>;

// Rows in aligned columns. `alignment` has an 'l' or 'r' for each column.
std::string columns(const Rows& rows, std::string_view alignment);

// The text broken into lines that fit a terminal, each ending in a newline; later lines start with `indent` spaces.
std::string paragraph(std::string_view text, std::size_t indent = 0);

}  // namespace aoi::report
