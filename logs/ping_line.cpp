#include "logs/ping_line.hpp"

#include <algorithm>
#include <charconv>
#include <string>
#include <vector>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "io/tables/cells.hpp"
#include "io/tables/times.hpp"

namespace aoi {
namespace {

using Kind = PingLine::Kind;
constexpr auto npos = std::string_view::npos;

bool has(std::string_view text, std::string_view part) { return text.find(part) != npos; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_foreign(char c) { return (c & 0x80) != 0; }

std::optional<std::int64_t> leading_count(std::string_view text) {
  std::uint32_t count = 0;
  const bool found = std::from_chars(text.data(), text.data() + text.size(), count).ec == std::errc{};
  return found ? std::optional<std::int64_t>(count) : std::nullopt;
}

std::string_view last_word(std::string_view text) { return text.substr(text.rfind(' ') + 1); }

// "icmp_seq=5", "seq=5", "icmp_req=5" or "icmp_seq 5", and the address before it.
void read_sequence(std::string_view line, PingLine& parsed) {
  for (const std::string_view label : {"seq=", "icmp_req=", "icmp_seq "}) {
    const std::size_t at = line.find(label);
    if (at == npos) continue;
    parsed.sequence = leading_count(line.substr(at + label.size()));
    parsed.responder = last_word(line.substr(0, line.rfind(' ', at)));
    return;
  }
}

// "time=12.3 ms", "Zeit=12,3ms", "tiempo<1m" or "время=12мс", where line[sign] is the = or <.
bool read_time_at(std::string_view line, std::size_t sign, PingLine& parsed) {
  std::string_view rest = line.substr(sign + 1);
  if (rest.empty() || !is_digit(rest.front())) return false;
  std::string number(rest.substr(0, rest.find_first_not_of("0123456789.,")));
  rest = trim_cell(rest.substr(number.size()));
  const auto ends_word = [](char c) { return !is_foreign(c) && (c < 'a' || c > 'z'); };
  const std::string_view word = rest.substr(0, std::ranges::find_if(rest, ends_word) - rest.begin());
  if (word.empty()) return false;

  // A word in another script is the unit, unless it labels the next field or follows a field that is no time.
  const std::string_view after = trim(rest.substr(std::min(rest.find_first_of(" =<"), rest.size())));
  const std::string_view label = last_word(line.substr(0, sign));
  if (after.starts_with('=') || after.starts_with('<') || label == "ttl" || label.ends_with("seq")) return false;
  parsed.is_bound = line[sign] == '<';
  const bool means_ms = is_foreign(word.front()) || (parsed.is_bound && word == "m");
  const std::optional<TimeUnit> unit = to_time_unit(word);
  std::ranges::replace(number, ',', '.');
  const std::optional<double> time = to_number(number);
  if (!time || (!unit && !means_ms)) return false;
  parsed.round_trip_ms = convert(*time, unit.value_or(TimeUnit::ms), TimeUnit::ms) / (parsed.is_bound ? 2 : 1);
  return true;
}

bool read_time(std::string_view line, PingLine& parsed) {
  constexpr int most_fields = 4;  // from the end of the line
  // Only a reply from Windows over IPv6 has neither a sequence number nor a TTL.
  const bool may_be_reply =
      parsed.sequence || has(line, "TTL=") || has(line, "::") || std::ranges::count(line, ':') > 7;
  std::size_t sign = line.size();
  for (int field = 0; may_be_reply && field < most_fields; ++field) {
    while (sign > 0 && line[sign - 1] != '=' && line[sign - 1] != '<') --sign;
    if (sign == 0) break;
    if (read_time_at(line, --sign, parsed)) return true;
  }
  return false;
}

// "[1700000000.123456]", or a word that starts with a time of day such as "10:00:00.125", perhaps after a date.
std::optional<double> read_stamp_ms(std::string_view line) {
  if (line.starts_with('[')) {
    if (const auto seconds = to_number(line.substr(1, line.find(']') - 1))) return 1e3 * *seconds;
  }
  const std::size_t colon = line.find(':');
  if (colon == npos || colon < 2 || line.size() < colon + 6 || line[colon + 3] != ':') return std::nullopt;
  const std::string_view rest = line.substr(colon + 4);
  const std::size_t end = rest.find_first_not_of("0123456789.");
  const auto hours = to_number(trim(line.substr(colon - 2, 2)));
  const auto minutes = to_number(line.substr(colon + 1, 2));
  const auto seconds = to_number(rest.substr(0, end));
  const bool is_address = colon >= 3 && is_digit(line[colon - 3]);
  return hours && minutes && seconds && !is_address ? std::optional(1e3 * ((*hours * 60 + *minutes) * 60 + *seconds))
                                                    : std::nullopt;
}

// Windows: "Packets: Sent = 10, Received = 9, Lost = 1 (10% loss),".
bool read_windows_summary(std::string_view line, PingLine& parsed) {
  const auto parts = split(line, '=');
  if (parts.size() != 4) return false;
  parsed.sent = leading_count(trim(parts[1])).value_or(0);
  parsed.received = leading_count(trim(parts[2])).value_or(0);
  return parsed.sent > 0 && leading_count(trim(parts[3])) == parsed.sent - parsed.received;
}

// The others: "10 packets transmitted, 9 received, 10% packet loss". The counts stand nearest the first comma.
bool read_unix_summary(std::string_view line, PingLine& parsed) {
  const std::size_t comma = std::min(line.find(", "), line.find("，"));
  if (comma == npos || !has(line, "%") || has(line, "=")) return false;
  const auto is_count = [](std::string_view word) { return !word.empty() && std::ranges::all_of(word, is_digit); };
  const auto before = split(line.substr(0, comma), ' ');
  const auto after = split(line.substr(comma), ' ');
  const auto sent = std::find_if(before.rbegin(), before.rend(), is_count);
  const auto received = std::ranges::find_if(after, is_count);
  if (sent == before.rend() || received == after.end()) return false;
  parsed.sent = leading_count(*sent).value_or(0);
  parsed.received = leading_count(*received).value_or(0);
  if (line.ends_with("ms")) parsed.duration_ms = to_number(last_word(trim(line.substr(0, line.size() - 2))));
  return true;
}

bool tells_of_failure(std::string_view line) {
  const std::string lower = lowercase(line);
  return has(lower, "timed out") || has(lower, "unreachable") || has(lower, "general failure") ||
         has(lower, "expired in transit");
}

}  // namespace

PingLine parse_ping_line(std::string_view line) {
  PingLine parsed;
  line = trim_cell(line);
  if (line.empty() || is_comment(line)) return parsed;
  read_sequence(line, parsed);
  if (read_time(line, parsed)) {
    parsed.kind = Kind::reply;
    parsed.marked_duplicate = has(line, "DUP");
    parsed.stamp_ms = read_stamp_ms(line);
  } else if (parsed.sequence || tells_of_failure(line)) {
    parsed.kind = Kind::failure;
  } else if (read_windows_summary(line, parsed) || read_unix_summary(line, parsed)) {
    parsed.kind = Kind::summary;
  } else if (has(line, "PING ") || has(line, "PING6(") || has(line, "Pinging ")) {
    parsed.kind = Kind::start;
  } else if (line.ends_with('.') || is_foreign(line.back())) {
    parsed.kind = Kind::sentence;
  }
  return parsed;
}

}  // namespace aoi
