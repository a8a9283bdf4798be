#include "logs/lines/line_parts.hpp"

#include <algorithm>
#include <charconv>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "io/tables/cells.hpp"
#include "io/tables/numerals.hpp"
#include "io/tables/times.hpp"

// Finds durations, labelled fields and IP addresses in a line by their shape. These parts look alike in every language,
// so the words around them need not be understood.
namespace aoi {
namespace {

bool is_non_ascii(char c) { return (c & 0x80) != 0; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_letter(char c) { return is_lower(c) || (c >= 'A' && c <= 'Z'); }
bool is_hex(char c) { return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F'); }

template <class Predicate>
std::string_view prefix_of(std::string_view text, Predicate holds) {
  return text.substr(0, std::ranges::find_if_not(text, holds) - text.begin());
}

std::string_view up_to(std::string_view start, std::string_view rest) {
  return start.substr(0, rest.data() - start.data());
}

// A lone mark is taken for the decimal one, since only the other lines can show that it is not.
std::optional<double> to_decimal(std::string_view digits) {
  std::string plain(digits);
  std::ranges::replace(plain, ',', '.');
  if (const std::optional<double> number = to_number(plain)) return number;
  const std::optional<Numeral> grouped = to_numeral(digits);
  return grouped ? to_number(grouped->plain) : std::nullopt;
}

// A number and its unit, in ms. Moves `rest` past them.
std::optional<double> take_time(std::string_view& rest, bool may_be_translated) {
  const std::string_view digits = prefix_of(rest, [](char c) { return is_digit(c) || c == '.' || c == ','; });
  if (digits.empty() || !is_digit(digits.front())) return std::nullopt;
  const std::string_view tail = trim_cell(rest.substr(digits.size()));
  const std::string_view word = prefix_of(tail, [](char c) { return is_lower(c) || is_non_ascii(c); });
  const std::string_view next = tail.substr(word.size());
  if (word.empty()) return std::nullopt;

  const std::optional<TimeUnit> unit = to_time_unit(word.substr(0, word.find("，")));
  const bool is_minutes = word == "m" && !next.empty() && is_digit(next.front());
  // An unknown word is a translated unit only at the end of a field. Elsewhere it may begin the next label.
  const bool ends_field = next.empty() || next.starts_with(" (") || next.starts_with(" （") ||
                          next.starts_with(" TTL") || is_digit(next.front());
  const bool is_translated =
      may_be_translated && ends_field && (is_non_ascii(word.front()) || word == "m" || word == "mts");
  const std::optional<double> number = to_decimal(digits);
  if (!number || !(unit || is_minutes || is_translated)) return std::nullopt;
  rest = next;
  return is_minutes ? 60e3 * *number : convert(*number, unit.value_or(TimeUnit::ms), TimeUnit::ms);
}

std::string_view label_before(std::string_view text) {
  text = trim(text);
  return text.substr(text.find_last_of(" \t(,;:[\"=<") + 1);
}

LabelledField field_of(std::string_view label, std::string_view text) {
  if (text.starts_with('"')) return {label, text.substr(1, text.find('"', 1) - 1)};
  const bool is_count = lowercase(label) == "ttl" || label.ends_with("seq");
  if (const auto duration = is_count ? std::nullopt : leading_duration(text, true))
    return {label, duration->text, true};
  std::string_view word = prefix_of(text, [](char c) { return c != ' ' && c != '\t' && c != ';'; });
  if (word.starts_with("0x")) return {label, word.substr(0, 2 + prefix_of(word.substr(2), is_hex).size())};
  if (is_count || has(word, "=")) {
    if (const std::string_view count = prefix_of(word, is_digit); !count.empty()) return {label, count};
    word = word.substr(0, word.find(','));
  }
  while (word.ends_with(',') || word.ends_with('.') || word.ends_with(')')) word.remove_suffix(1);
  return {label, word};
}

std::size_t ipv4_length(std::string_view text) {
  std::string_view rest = text;
  for (int part = 0; part < 4; ++part) {
    if (part > 0 && !rest.starts_with('.')) return 0;
    rest.remove_prefix(part > 0);
    const std::size_t digits = prefix_of(rest, is_digit).size();
    if (digits == 0 || digits > 3) return 0;
    rest.remove_prefix(digits);
  }
  const bool starts_a_name = rest.size() > 1 && rest[0] == '.' && (is_digit(rest[1]) || is_letter(rest[1]));
  return starts_a_name ? 0 : text.size() - rest.size();
}

std::size_t ipv6_length(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string_view run = prefix_of(text.substr(0, longest), [](char c) { return is_hex(c) || c == ':'; });
  if (run.size() < text.size() && is_letter(text[run.size()])) run = run.substr(0, run.rfind(':') + 1);
  if (run.ends_with(":::") || (run.ends_with(':') && !run.ends_with("::"))) run.remove_suffix(1);
  return (has(run, "::") && run.size() > 2) || std::ranges::count(run, ':') == 7 ? run.size() : 0;
}

}  // namespace

std::optional<Duration> leading_duration(std::string_view text, bool may_be_translated) {
  const bool is_bound = text.starts_with('<');
  const bool is_negative = text.starts_with('-');
  std::string_view rest = text.substr(is_bound || is_negative);
  std::optional<double> ms = take_time(rest, may_be_translated);
  if (!ms) return std::nullopt;
  while (const std::optional<double> more = take_time(rest, false)) *ms += *more;
  return Duration{up_to(text, rest), is_negative ? -*ms : *ms, is_bound};
}

std::vector<Duration> durations_in(std::string_view text) {
  std::vector<Duration> found;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool starts_word = i == 0 || text[i - 1] == ' ' || text[i - 1] == '\t' || text[i - 1] == '(';
    const auto duration = starts_word ? leading_duration(text.substr(i), false) : std::nullopt;
    if (!duration) continue;
    found.push_back(*duration);
    i += duration->text.size();
  }
  return found;
}

std::vector<LabelledField> labelled_fields(std::string_view line, bool with_colons) {
  std::vector<LabelledField> fields;
  std::size_t start = 0;  // The text after the previous field starts here.
  for (std::size_t at = 0; at + 1 < line.size(); ++at) {
    const char sign = line[at];
    if (sign != '=' && sign != '<' && (sign != ':' || !with_colons)) continue;
    const std::string_view label = label_before(line.substr(start, at - start));
    const std::string_view spaced = trim(line.substr(at + 1));
    const bool is_number = !spaced.empty() && is_digit(spaced.front());
    start = at + 1;
    if (label.empty() || (sign == '<' && !is_number) ||
        (sign == ':' && (line[at + 1] != ' ' || !is_letter(label[0])))) {
      continue;
    }
    const std::string_view text = sign == '<'                ? line.substr(at)
                                  : is_number || sign == ':' ? spaced
                                                             : line.substr(at + 1);
    const LabelledField& field = fields.emplace_back(field_of(label, text));
    start = std::max<std::size_t>(start, field.value.data() + field.value.size() - line.data());
    at = start - 1;
  }
  return fields;
}

std::string_view find_address(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char before = i > 0 ? text[i - 1] : ' ';
    if (is_digit(before) || is_letter(before) || before == '.' || before == '-' ||
        !(is_hex(text[i]) || text[i] == ':')) {
      continue;
    }
    const std::string_view rest = text.substr(i);
    if (const std::size_t length = std::max(ipv4_length(rest), before == ':' ? 0 : ipv6_length(rest))) {
      return rest.substr(0, length);
    }
  }
  return "";
}

std::string_view without_address(std::string_view host) {
  if (!host.ends_with(')')) return host;
  const std::string_view inner = after(host.substr(0, host.size() - 1), " (");
  return !inner.empty() && find_address(inner) == inner ? host.substr(0, host.find(" (")) : host;
}

std::optional<std::int64_t> leading_count(std::string_view text) {
  std::uint32_t count = 0;
  const bool found = std::from_chars(text.data(), text.data() + text.size(), count).ec == std::errc{};
  return found ? std::optional<std::int64_t>(count) : std::nullopt;
}

std::string with_plain_spaces(std::string_view line) {
  std::string plain(line);
  for (const std::string_view space : {"\u00A0", "\u202F"}) {
    for (std::size_t at = plain.find(space); at != std::string::npos; at = plain.find(space, at))
      plain.replace(at, space.size(), " ");
  }
  return plain;
}

std::string_view after(std::string_view text, std::string_view mark) {
  const std::size_t at = text.find(mark);
  return at == std::string_view::npos ? "" : text.substr(at + mark.size());
}

}  // namespace aoi
