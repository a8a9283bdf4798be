#include "policies/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/words.hpp"

namespace aoi {
namespace {

using Runs = std::vector<Table::Run>;

bool ever_sends(const Runs& runs) {
  return std::ranges::any_of(runs, [](const Table::Run& run) { return run.send > 0; });
}

std::string age_is(int updates, int age, std::optional<double> slot_ms) {
  const std::string length = duration(age, slot_ms);
  if (updates == 0) return "the AoI is " + length;
  return fmt::format("{} is {} old", updates == 1 ? "it" : "the newer", length);
}

std::string describe_runs(int updates, const Runs& runs, std::optional<double> slot_ms) {
  constexpr std::size_t most_to_spell_out = 4;
  if (!ever_sends(runs)) return "wait";
  if (runs.size() > most_to_spell_out) return "request at the ages that the table lists";
  const int youngest = std::min(updates == 0 ? 1 : 0, runs.back().last);
  std::vector<std::string> steps;
  double before = 0;
  for (const Table::Run& run : runs) {
    if (run.last < youngest || (run.send == 0 && steps.empty())) continue;
    const std::string act = run.send == 0  ? "wait"
                            : run.send < 1 ? fmt::format("request with chance {:.4g} a slot", run.send)
                            : before > 0   ? "for certain"
                                           : "request";
    steps.push_back(act + (run.first > youngest ? " once " + age_is(updates, run.first, slot_ms)
                           : run.send == 1      ? " at once"
                                                : ""));
    before = run.send;
  }
  return join(steps, ", and ");
}

std::string describe_case(const Table& table, int updates, std::optional<double> slot_ms) {
  const Runs* common = nullptr;
  bool varies = false;
  std::optional<int> first_sending_elapsed;
  for (const auto& [key, runs] : table.rows()) {
    if (key.requests > 0 || key.updates != updates) continue;
    varies = varies || (common && *common != runs);
    common = &runs;
    if (!first_sending_elapsed && ever_sends(runs)) first_sending_elapsed = key.update_elapsed;
  }
  if (!first_sending_elapsed) return "wait";
  if (!varies) return describe_runs(updates, *common, slot_ms);
  const char* by_table = "request as the table says for its age and time in service";
  if (*first_sending_elapsed == 0) return by_table;
  return fmt::format("wait until the link has served for {}, then {}", duration(*first_sending_elapsed, slot_ms),
                     by_table);
}

}  // namespace

std::string duration(int slots, std::optional<double> slot_ms) {
  return slot_ms ? fmt::format("{:.7g} ms", slots * *slot_ms) : counted(slots, "slot");
}

std::string describe_table(const Table& table, std::optional<double> slot_ms) {
  if (table.form() == Table::Form::full) return "request as the table says for the seven-element state";
  const auto sends_if = [&](auto chosen) {
    return std::ranges::any_of(table.rows(),
                               [&](const auto& row) { return chosen(row.first) && ever_sends(row.second); });
  };
  if (!sends_if([](const Table::Key& key) { return key.requests + key.updates == 0; })) return "never send a request";

  std::vector<std::string> clauses{"with nothing in flight, " + describe_case(table, 0, slot_ms)};
  if (!sends_if([](const Table::Key& key) { return key.requests + key.updates > 0; })) {
    return clauses.front() + "; otherwise wait";
  }
  clauses.push_back("with one update in flight, " + describe_case(table, 1, slot_ms));
  clauses.push_back("with two updates in flight, " + describe_case(table, 2, slot_ms));
  const bool queues_requests = sends_if([](const Table::Key& key) { return key.requests > 0; });
  clauses.push_back(fmt::format("while a request is in flight, {}", queues_requests ? "follow the table" : "wait"));
  return join(clauses, "; ");
}

}  // namespace aoi
