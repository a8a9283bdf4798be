#include "experiments/sweep/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/version.hpp"
#include "base/words.hpp"
#include "experiments/flags.hpp"
#include "experiments/sweep/fingerprint.hpp"
#include "policies/registry.hpp"

namespace aoi::sweep {
namespace {

// From the file's seed and the system alone, so that another policy in the list leaves the others' digits as they are.
std::uint64_t seed_of(const Job& job) {
  constexpr int dropped_bits = 16;  // what is left has 15 digits, which a spreadsheet keeps
  const System& system = job.system;
  const Objective& objective = system.objective;
  return fingerprint(fmt::format("{} {} {} {} {} {} {} {}", job.options.simulate.seed, system.reverse.text(),
                                 system.forward.text(), system.cap.value_or(0), to_string(system.same_slot),
                                 objective.penalty.text(), objective.request_cost, objective.max_rate.value_or(0))) >>
         dropped_bits;
}

bool names_table(const std::string& policy, const std::filesystem::path& folder) {
  try {
    return std::holds_alternative<std::filesystem::path>(parse_policy_name(policy));
  } catch (const InputError&) {
    std::error_code ignored;
    return is_regular_file(folder / policy, ignored);  // if not, read_job() will say what is wrong with the name
  }
}

// The settings that decide what is made of a delay log.
Settings::Values log_settings(const Settings& settings) {
  Settings::Values values{{"delays", settings.all("delays")}, {"replay", settings.all("replay")}};
  for (const Flag& flag : log_flags().flags) values.emplace(flag.name, settings.all(flag.name));
  return values;
}

}  // namespace

Plan::Plan(ExperimentFile file) : file_(std::move(file)) {
  Fits fits;
  for (std::size_t experiment = 0; experiment < file_.experiments.size(); ++experiment) {
    fingerprint_files(file_.experiments[experiment]);
    for (std::size_t place = 0; place < file_.experiments[experiment].size(); ++place) {
      check(points_.emplace_back(Point{experiment, place}), fits);
    }
  }
}

void Plan::fingerprint_files(const Experiment& experiment) {
  const auto remember = [&](const std::string& written, int line, std::string_view key) {
    try {
      if (!fingerprints_.contains(written)) fingerprints_.emplace(written, fingerprint_file(path_of(written)));
    } catch (const InputError& error) {
      fail_at(file_.name, line, fmt::format("{}: {}", key, error.what()));
    }
  };
  if (const Key* logs = experiment.find("delays")) {
    for (const std::string& log : logs->values) remember(log, logs->line, "delays");
  }
  for (const std::string& policy : experiment.policies) {
    if (!names_table(policy, file_.folder)) continue;
    remember(policy, experiment.policies_line, "policies");
    tables_.insert(policy);
  }
}

Settings Plan::settings_of(const Point& point) const {
  const Experiment& experiment = file_.experiments[point.experiment];
  Settings settings;
  for (std::size_t index = 0; index < experiment.keys.size(); ++index) {
    const std::string& flag = experiment.keys[index].flag;
    const std::string& value = experiment.value(point.place, index);
    if (value != no_limit || !is_limit(flag)) settings.add(flag, flag == "delays" ? path_of(value) : value);
  }
  for (const std::string& name : experiment.policies) settings.add("policy", is_table(name) ? path_of(name) : name);
  return settings;
}

void Plan::check(Point& point, Fits& fits) {
  const Experiment& experiment = file_.experiments[point.experiment];
  const Settings settings = settings_of(point);
  try {
    std::shared_ptr<const Fit>& fit = fits[settings.has("delays") ? log_settings(settings) : Settings::Values{}];
    const Job job = read_job(settings, fit);
    if (job.system.cap && !settings.has("cap") && experiment.find("cap")) {
      throw SettingError("cap", "method rvi needs a number");
    }
    point.fit = fit = job.fit;
    point.seed = seed_of(job);
    seeds_.insert(job.options.simulate.seed);
    threads_ = std::max(threads_, job.options.simulate.threads);
  } catch (const SettingError& error) {
    if (error.name == "policy") fail_at(file_.name, experiment.policies_line, "policies: " + error.reason);
    const Key* key = experiment.find(error.name);
    fail_at(file_.name, key ? key->line : experiment.line, key_name(error.name) + ": " + error.reason);
  } catch (const InputError& error) {
    const Key* logs = experiment.find("delays");
    fail_at(file_.name, logs ? logs->line : experiment.policies_line, error.what());
  }
}

std::string Plan::inputs(std::size_t point) const {
  const Experiment& experiment = file_.experiments[points_[point].experiment];
  const auto content = [&](const std::string& written) {
    return fmt::format("<crc64 {:016x}>", fingerprints_.at(written));
  };
  std::string text = fmt::format("version = {}\n", version());
  for (std::size_t index = 0; index < experiment.keys.size(); ++index) {
    const Key& key = experiment.keys[index];
    const std::string& value = experiment.value(points_[point].place, index);
    if (key.flag == "threads" || (value == no_limit && is_limit(key.flag))) continue;
    text += fmt::format("{} = {}\n", key.name(), key.flag == "delays" ? content(value) : value);
  }
  for (const std::string& name : experiment.policies) {
    text += fmt::format("policy = {}{}\n", name, is_table(name) ? content(name) : "");
  }
  return text;
}

std::string Plan::describe(std::size_t point) const {
  const Experiment& experiment = file_.experiments[points_[point].experiment];
  std::vector<std::string> parts{experiment.name.empty() ? "" : "experiment " + in_quotes(experiment.name),
                                 experiment.describe(points_[point].place)};
  std::erase(parts, "");
  return parts.empty() ? "the only point" : join(parts);
}

Outcome Plan::compute(std::size_t point, int threads, const std::function<void(double)>& progress) const {
  try {
    Job job = read_job(settings_of(points_[point]), points_[point].fit);
    job.options.distributions = false;
    job.options.simulate.seed = points_[point].seed;
    job.options.simulate.threads = threads;
    job.options.simulate.progress = progress;
    Outcome outcome = outcome_of(compare(job.system, job.options), job.slot_ms());

    // A table goes by its path as written, which does not depend on where the command was run.
    for (const std::string& name : file_.experiments[points_[point].experiment].policies) {
      if (!is_table(name)) continue;
      if (fingerprint_file(path_of(name)) != fingerprints_.at(name)) {
        return {.failure = in_quotes(name) + " changed during the run"};
      }
      const auto row = std::ranges::find(outcome.rows, path_of(name), &Row::policy);
      if (row != outcome.rows.end()) row->policy = row->resolved_policy = name;
    }
    return outcome;
  } catch (const std::bad_alloc&) {
    return {.failure = "out of memory"};
  } catch (const std::exception& error) {
    return {.failure = error.what()};
  }
}

}  // namespace aoi::sweep
