#include "io/tables/json_start.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "io/tables/cells.hpp"
#include "io/tables/times.hpp"

namespace aoi {
namespace {

bool opens_json(std::string_view text) {
  const std::string_view inner = trim(text.substr(std::min<std::size_t>(text.size(), 1)));
  if (inner.empty() || (text[0] != '{' && text[0] != '[')) return false;
  if (inner[0] == '"' || (text[0] == '[' && (inner[0] == '{' || inner[0] == '['))) return true;
  // A list of numbers must not be confused with the timestamp in brackets before a line of ping.
  return text[0] == '[' && inner.find_first_not_of("0123456789+-.eE, \t\nnulNa") >= inner.size() - 1;
}

}  // namespace

std::optional<std::size_t> first_json_line(std::string_view head) {
  constexpr int most_titles = 3;
  int titles = 0;
  std::size_t index = 0;
  for (const std::string_view line : split(head, '\n')) {
    const std::string_view text = trim(line);
    if (!text.empty() && opens_json(head.substr(text.data() - head.data()))) return index;
    if (text.ends_with('}') && !time_before_object(text).empty()) return index;
    if (!text.empty() && !is_comment(text) && ++titles > most_titles) break;
    ++index;
  }
  return std::nullopt;
}

std::string_view time_before_object(std::string_view line) {
  const std::size_t object = line.find("{\"");
  std::string_view lead = trim(line.substr(0, object));
  if (lead.starts_with('[') && lead.ends_with(']')) lead = lead.substr(1, lead.size() - 2);
  return object != std::string_view::npos && (to_number(lead) || to_date_time(lead) || to_time_of_day(lead)) ? lead
                                                                                                             : "";
}

}  // namespace aoi
