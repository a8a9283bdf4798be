#include "logs/probes/host_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>
#include <utility>

#include "base/words.hpp"
#include "logs/field_names.hpp"
#include "logs/lines/line_parts.hpp"
#include "logs/reading.hpp"

namespace aoi {
namespace {

constexpr std::string_view host_words =
    "destination dst dest target url endpoint server peer host hostname address addr ip node device computer site "
    "domain fqdn";
// These tell paths apart, but need not be names that a probe can be sent to.
constexpr std::string_view party_words = "source src sensor station client machine instance topic";
constexpr std::string_view label_words =
    "name alias label probe link path route location region city isp provider gateway router service monitor website "
    "remote interface";

std::size_t host_rank(const Words& words) {
  const auto listed = split(host_words, ' ');
  return std::ranges::find_first_of(listed, words) - listed.begin();
}

std::size_t distinct_cells(const Column& column) {
  std::set<std::string_view> cells(column.cells.begin(), column.cells.end());
  std::erase_if(cells, is_missing);
  for (const std::string_view cell : column.cells) {
    if (without_address(cell) != cell) cells.erase(without_address(cell));
  }
  return cells.size();
}

bool are_one_to_one(const Column& one, const Column& other) {
  if (one.cells.size() != other.cells.size()) return false;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (std::size_t i = 0; i < one.cells.size(); ++i) pairs.emplace(one.cells[i], other.cells[i]);
  return pairs.size() == distinct_cells(one) && pairs.size() == distinct_cells(other);
}

// Whether the column tells paths apart, as its name or its addresses show. One with a different value in most of many
// rows only labels the rows.
bool names_paths(const Column& column, const Words& words) {
  constexpr std::size_t many = 20;
  if (column.cells.empty() || (column.cells.size() >= many && 2 * distinct_cells(column) > column.cells.size()))
    return false;
  if (!column.holds_numbers)
    return has_any(words, party_words) || has_any(words, label_words) ||
           find_address(column.cells[0]) == column.cells[0];
  const bool is_id = words.size() == 1 || (words.size() == 2 && words[1] == "id");
  return is_id && (is_listed(words[0], host_words) || is_listed(words[0], "sensor station link source src unit slave"));
}

}  // namespace

HostFields::HostFields(const Records& records, std::size_t delay, const std::optional<Columns>& named,
                       std::function<bool(std::size_t)> describes_probes)
    : records_(records),
      delay_(delay),
      describes_probes_(std::move(describes_probes)),
      is_told_(named.has_value()),
      hosts_(named.value_or(Columns{})) {}

bool HostFields::consider(std::size_t index) {
  if (is_of_hosts(index)) return true;
  const Column& column = records_.columns()[index];
  const Words words = words_of(column.name);
  const bool is_text = !column.holds_numbers && !column.holds_dates;
  const std::string_view first = column.cells.empty() ? std::string_view() : column.cells.front();
  const bool holds_addresses = words.empty() && !find_address(first).empty() && !has(without_address(first), " ");
  if (column.name == "prb_id" ||
      (is_text && column.goes_with(records_.columns()[delay_]) && has_any(words, "source src"))) {
    if (!is_told_) sources_.push_back(index);
    return true;
  }
  if (!is_text || !(has_any(words, host_words) || holds_addresses) ||
      has_any(words, "local src source version config status"))
    return false;
  const auto rank = [&](std::size_t host) { return host_rank(words_of(records_.columns()[host].name)); };
  if (!is_told_) hosts_.insert(std::ranges::upper_bound(hosts_, rank(index), {}, rank), index);
  return true;
}

void HostFields::settle(const std::optional<std::string>& wanted) {
  if (!is_told_) find_paths();
  if (!is_told_ && wanted) prefer_field_with(*wanted);
  names_every_row_ = records_.is_table() && varies(hosts_.empty() ? sources_ : hosts_);
}

void HostFields::pool_sources() {
  if (varies(hosts_)) return;
  pooled_.swap(sources_);
  names_every_row_ = false;
}

// If two fields name the same hosts, as by name and by address, prefers the one that has the wanted host. If no field
// is known to name hosts, any that has it will do.
void HostFields::prefer_field_with(const std::string& wanted) {
  const auto has_wanted = [&](std::size_t index) {
    return std::ranges::any_of(records_.columns()[index].cells,
                               [&](const std::string& cell) { return lowercase(cell) == lowercase(wanted); });
  };
  const auto found = std::ranges::find_if(hosts_, [&](std::size_t index) {
    return has_wanted(index) && are_one_to_one(records_.columns()[index], records_.columns()[hosts_[0]]);
  });
  if (found != hosts_.end()) std::rotate(hosts_.begin(), found, found + 1);
  for (std::size_t i = 0; i < records_.columns().size() && hosts_.empty() && sources_.empty(); ++i) {
    if (describes_probes_(i) && !records_.columns()[i].holds_numbers && has_wanted(i)) sources_.push_back(i);
  }
}

// Adds columns such as `name` to the sources, and puts first the first source that has several values.
void HostFields::find_paths() {
  const std::vector<Column>& columns = records_.columns();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Column& column = columns[i];
    if (column.holds_dates || !describes_probes_(i)) continue;
    const bool is_filled = column.list != columns[delay_].list || column.cells.size() >= columns[delay_].cells.size();
    // Beside a host, an address may be one of several that it has.
    const bool is_alias = !hosts_.empty() && !find_address(column.cells.empty() ? "" : column.cells[0]).empty();
    if (is_filled && !is_alias && std::ranges::count(hosts_, i) == 0 && names_paths(column, words_of(column.name)))
      sources_.push_back(i);
  }
  const auto varied = std::ranges::find_if(sources_, [&](std::size_t i) { return distinct_cells(columns[i]) > 1; });
  if (varied != sources_.end()) std::rotate(sources_.begin(), varied, varied + 1);
}

bool HostFields::varies(const Columns& columns) const {
  return !columns.empty() && distinct_cells(records_.columns()[columns[0]]) > 1;
}

std::string HostFields::host() const {
  const std::string_view host = first_cell(records_, hosts_);
  const std::string_view source = first_cell(records_, sources_);
  const Columns& naming = hosts_.empty() ? sources_ : hosts_;
  if (names_every_row_ && !naming.empty() && (hosts_.empty() ? source : host).empty()) {
    // Among several names, NA may be one of them.
    const std::string_view cell = records_.cell(naming[0]);
    if (!cell.empty() && std::isalpha(static_cast<unsigned char>(cell[0])) != 0 && !tells_of_failure(cell))
      return std::string(cell);
  }
  if (host.empty()) return std::string(hosts_.empty() ? source : "");
  return source.empty() ? std::string(host) : fmt::format("{} from {}", host, source);
}

std::string HostFields::sender() const {
  return pooled_.empty() || names_labels() ? host() : std::string(first_cell(records_, pooled_));
}

void HostFields::warn_of_unnamed(std::int64_t rows, std::vector<std::string>& warnings) const {
  if (rows == 0 || !names_every_row_) return;
  warnings.push_back(fmt::format("{} no source{}, and each is taken to be of the row before",
                                 rows == 1 ? "1 row names" : fmt::format("{} rows name", rows), in_words()));
}

bool HostFields::names_labels() const {
  const Columns& columns = pooled_.empty() ? sources_ : pooled_;
  if (columns.empty() || varies(hosts_) || !varies(columns)) return false;
  const Column& column = records_.columns()[columns[0]];
  return !column.holds_numbers && is_named(column, label_words) && !is_named(column, party_words);
}

std::string HostFields::in_words() const {
  const Columns& columns = !pooled_.empty() ? pooled_ : varies(hosts_) || sources_.empty() ? hosts_ : sources_;
  return columns.empty() || !records_.program().empty() ? "" : " in the column " + label(records_, columns[0]);
}

bool HostFields::is_of_hosts(std::size_t column) const { return std::ranges::count(hosts_, column) > 0; }

bool HostFields::includes(std::size_t column) const {
  return is_of_hosts(column) || std::ranges::count(sources_, column) + std::ranges::count(pooled_, column) > 0;
}

bool HostFields::tells_apart_by(std::size_t column) const {
  return (!hosts_.empty() && hosts_[0] == column) || (!sources_.empty() && sources_[0] == column);
}

}  // namespace aoi
