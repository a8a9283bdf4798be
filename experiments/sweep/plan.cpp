#include "experiments/sweep/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.hpp"
#include "experiments/flags.hpp"
#include "experiments/sweep/fingerprint.hpp"
#include "experiments/sweep/point_key.hpp"
#include "io/policy/table_files.hpp"
#include "policies/registry.hpp"

namespace aoi::sweep {
namespace {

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
  if (const ExperimentKey* logs = experiment.find("delays")) {
    for (const std::string& log : logs->values) remember(log, logs->line, "delays");
  }
  for (const std::string& policy : experiment.policies) {
    if (!names_table(policy, file_.folder)) continue;
    remember(policy, experiment.policies_line, "policies");
    try {
      if (tables_.insert(policy).second) load_table(path_of(policy));  // a damaged table is refused before any work
    } catch (const InputError& error) {
      fail_at(file_.name, experiment.policies_line, fmt::format("policies: {}", error.what()));
    }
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
    point.loss_given = job.loss_given;
    point.seed = point_seed(job.options.simulate.seed, job.system);
    seeds_.insert(job.options.simulate.seed);
    threads_ = std::max(threads_, job.options.simulate.threads);
  } catch (const SettingError& error) {
    if (error.name == "policy") fail_at(file_.name, experiment.policies_line, "policies: " + error.reason);
    const ExperimentKey* key = experiment.find(error.name);
    fail_at(file_.name, key ? key->line : experiment.line, key_name(error.name) + ": " + error.reason);
  } catch (const InputError& error) {
    const ExperimentKey* logs = experiment.find("delays");
    fail_at(file_.name, logs ? logs->line : experiment.policies_line, error.what());
  }
}

std::string Plan::inputs(std::size_t point) const {
  const Experiment& experiment = file_.experiments[points_[point].experiment];
  const auto content = [&](const std::string& written) {
    return fmt::format("<crc64 {:016x}>", fingerprints_.at(written));
  };
  // The version of the key, which stays so that every release finds the points of earlier ones.
  std::string text = fmt::format("version = {}\n", first_release);
  for (std::size_t index = 0; index < experiment.keys.size(); ++index) {
    const ExperimentKey& key = experiment.keys[index];
    const std::string& value = experiment.value(points_[point].place, index);
    if (!is_in_key(key.flag, value)) continue;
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

Job Plan::job_of(std::size_t point) const {
  Job job = read_job(settings_of(points_[point]), points_[point].fit);
  job.options.distributions = false;
  job.options.simulate.seed = points_[point].seed;
  return job;
}

Recheck Plan::recheck_for(std::size_t point, const PointOutcome& stored) const {
  return stored.release == version() ? Recheck::nothing : sweep::recheck_for(stored, job_of(point));
}

PointOutcome Plan::compute(std::size_t point, int threads, const PointOutcome* stored, const Progress& progress) const {
  if (stored && recheck_for(point, *stored) == Recheck::exact_side) {
    PointOutcome exact = compare_at(point, threads, /*simulates=*/false, {});
    if (exact.failure) return exact;
    if (changes(*stored, exact).empty()) return *stored;
    if (std::ranges::none_of(stored->rows, &ResultRow::is_simulated)) return exact;
  }
  return compare_at(point, threads, /*simulates=*/true, progress);
}

PointOutcome Plan::compare_at(std::size_t point, int threads, bool simulates, const Progress& progress) const {
  try {
    Job job = job_of(point);
    if (!simulates) job.options.simulate.slots = 0;
    job.options.simulate.threads = threads;
    job.options.simulate.progress = progress;
    PointOutcome outcome = outcome_of(compare(job.system, job.options), job.slot_ms());

    // A table goes by its path as written, which does not depend on where the command was run.
    for (const std::string& name : file_.experiments[points_[point].experiment].policies) {
      if (!is_table(name)) continue;
      if (fingerprint_file(path_of(name)) != fingerprints_.at(name)) {
        return {.failure = in_quotes(name) + " changed during the run"};
      }
      const auto row = std::ranges::find(outcome.rows, path_of(name), &ResultRow::policy);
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
