#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "logs/probes/groups.hpp"
#include "logs/probes/run_builder.hpp"

namespace aoi {

// Keeps the probes of each host in a log apart, and leaves out those of hosts that are not wanted.
class Hosts {
 public:
  static constexpr std::size_t most = 20'000;

  struct Host {
    RunBuilder runs;
    bool is_wanted = true;
    ProbeGroup replies{};
  };

  Hosts(const Records& records, std::optional<std::string> wanted, RunBuilder no_runs);

  // Returns the host, or null if it is not wanted. An empty name means the host that was named last.
  Host* find(const std::string& name);
  const std::string& current_name() const { return current_->first; }

  // A failure that names no host, and comes outside any run, belongs to the host that is named next.
  std::optional<RunBuilder::Place> add_failure(const std::string& name, const ProbeMark& mark, bool has_delay);

  void end_runs();
  // Returns the probes of each host that is wanted and named. Throws SettingError if the wanted host is missing.
  std::vector<ProbeGroup> finish();

 private:
  const Records& records_;
  std::optional<std::string> wanted_;
  RunBuilder no_runs_;
  std::map<std::string, Host> hosts_;
  std::map<std::string, Host>::iterator current_;
  std::int64_t unclaimed_failures_ = 0;
};

// Whether a host is the one that --host names. "gw (192.0.2.1) from pc" goes by any of its three names.
bool goes_by(const std::string& name, const std::string& wanted);

// Gives "'a', 'b', ...".
std::string list_hosts(const std::vector<std::string>& names);

// Throws SettingError that lists the hosts which the log has in place of the wanted one.
[[noreturn]] void fail_without_host(const Records& records, std::string_view setting, const std::string& wanted,
                                    const std::vector<std::string>& names);

}  // namespace aoi
