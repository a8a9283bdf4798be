#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

// Recognises JSON from the head of a text.
namespace aoi {

// Finds the line on which the JSON starts, below any title, comments or code fence.
std::optional<std::size_t> first_json_line(std::string_view head);

inline bool is_json(std::string_view head) { return first_json_line(head).has_value(); }

// The time that a logger put before an object on its line, as in "[1700000000.25] {"; empty if there is none.
std::string_view time_before_object(std::string_view line);

}  // namespace aoi
