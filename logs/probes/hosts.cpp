#include "logs/probes/hosts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/words.hpp"
#include "logs/lines/line_parts.hpp"

// Sends each record to the host that it names, or else to the host that was named last. Probes that come before any
// name belong to the first host that is named.
namespace aoi {

Hosts::Hosts(const Records& records, std::optional<std::string> wanted, RunBuilder no_runs)
    : records_(records), wanted_(std::move(wanted)), no_runs_(std::move(no_runs)) {
  current_ = hosts_.emplace("", Host{no_runs_, !wanted_}).first;
}

Hosts::Host* Hosts::find(const std::string& name) {
  if (!name.empty() && name != current_name()) {
    if (current_name().empty() && hosts_.size() == 1 && !wanted_) {
      auto nameless = hosts_.extract(current_);
      nameless.key() = name;
      hosts_.insert(std::move(nameless));
    }
    current_ = hosts_.find(name);
    if (current_ == hosts_.end()) {
      // A summary may give only the name of "gw (192.0.2.1)".
      const auto longer = hosts_.lower_bound(name + " (");
      if (longer != hosts_.end() && without_address(longer->first) == name) current_ = longer;
    }
    if (current_ == hosts_.end())
      current_ = hosts_.emplace(name, Host{no_runs_, !wanted_ || goes_by(name, *wanted_)}).first;
    constexpr std::size_t longest_name = 2048;
    if (hosts_.size() > most || name.size() > longest_name) {
      records_.fail(fmt::format("past the limit of {} hosts, with names of {} bytes", most, longest_name));
    }
  }
  Host& host = current_->second;
  for (; unclaimed_failures_ > 0 && (!name.empty() || records_.kind() == Records::Kind::summary);
       --unclaimed_failures_) {
    if (host.is_wanted) host.runs.add_failure({});
  }
  return host.is_wanted ? &host : nullptr;
}

std::optional<RunBuilder::Place> Hosts::add_failure(const std::string& name, const ProbeMark& mark, bool has_delay) {
  const bool is_between_runs = current_name().empty() ? wanted_.has_value() : current_->second.runs.has_summary();
  if (name.empty() && !mark.number && is_between_runs) {
    ++unclaimed_failures_;
  } else if (Host* host = find(name)) {
    return host->runs.add_failure(mark, has_delay);
  }
  return std::nullopt;
}

void Hosts::end_runs() {
  if (!current_name().empty()) find(current_name());
  for (auto& [name, host] : hosts_) host.runs.end_run();
}

std::vector<ProbeGroup> Hosts::finish() {
  std::vector<ProbeGroup> groups;
  std::vector<std::string> names;
  for (auto& [name, host] : hosts_) {
    if (name.empty()) continue;
    names.push_back(name);
    host.replies.name = name;
    host.replies.lost = host.runs.lost();
    if (host.is_wanted) groups.push_back(host.replies);
  }
  if (wanted_ && groups.empty()) fail_without_host(records_, "host", *wanted_, names);
  return groups;
}

bool goes_by(const std::string& name, const std::string& wanted) {
  std::string names = lowercase(name);
  std::erase_if(names, [](char c) { return c == '(' || c == ')'; });
  return name == wanted || is_listed(lowercase(wanted), names);
}

std::string list_hosts(const std::vector<std::string>& names) {
  constexpr std::size_t most_named = 8;
  std::vector<std::string> quoted;
  for (std::size_t i = 0; i < std::min(names.size(), most_named + 1); ++i)
    quoted.push_back(i < most_named ? in_quotes(names[i]) : "...");
  return join(quoted);
}

void fail_without_host(const Records& records, std::string_view setting, const std::string& wanted,
                       const std::vector<std::string>& names) {
  throw SettingError(
      setting, names.empty() ? records.text().name() + " names no host; say which column does with --host-column"
                             : fmt::format("{} is not in the log, which has {}", in_quotes(wanted), list_hosts(names)));
}

}  // namespace aoi
