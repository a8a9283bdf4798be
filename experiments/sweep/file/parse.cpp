#include <fmt/core.h>

#include <algorithm>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "experiments/sweep/file/entry.hpp"
#include "experiments/sweep/file/experiment.hpp"
#include "experiments/sweep/file/keys.hpp"

namespace aoi::sweep {
namespace {

std::vector<std::string> known_keys(const std::string& extra) {
  std::vector<std::string> names = key_names();
  names.insert(names.end(), {"policies", "plot", "title", "description", extra});
  return names;
}

std::string text_of(const std::vector<Entry>& entries, std::string_view key) {
  const Entry* entry = find(entries, key);
  return entry ? entry->text() : "";
}

std::vector<Entry> at_most(std::size_t most, const Entry& list) {
  std::vector<Entry> elements = list.elements();
  if (elements.size() > most) list.fail(fmt::format("there are {}, and the limit is {}", elements.size(), most));
  return elements;
}

std::vector<std::string> read_policies(const Entry& list) {
  if (!list.is_list()) list.fail_type(R"(a list such as ["optimal", "always"])");
  std::vector<std::string> names;
  for (const Entry& element : at_most(max_policies, list)) {
    if (std::ranges::count(names, element.text()) > 0) element.fail(in_quotes(element.text()) + " comes twice");
    names.push_back(element.text());
  }
  return names;
}

// A key of numbers makes a better axis than one of names; after that, the more values the better.
std::size_t default_x(const Experiment& experiment) {
  const auto merit = [](const ExperimentKey& key) {
    const bool has_numbers = std::ranges::all_of(key.values, [](const auto& v) { return to_number(v).has_value(); });
    return std::pair(key.varies() && has_numbers, key.values.size());
  };
  return std::ranges::max_element(experiment.keys, {}, merit) - experiment.keys.begin();
}

std::size_t read_x(const Entry& entry, const Experiment& experiment) {
  const std::vector<std::size_t> varying = experiment.varying();
  if (varying.empty()) entry.fail("no key has more than one value");
  std::vector<std::string> names;
  names.reserve(varying.size());
  for (const std::size_t key : varying) names.push_back(experiment.keys[key].name());
  return varying[entry.choice(names)];
}

// What it would otherwise take the whole run to find out.
void check_plot(const Plot& plot, const Entry& entry, const Experiment& experiment) {
  if (plot.show == Show::gain && plot.baseline.empty()) {
    entry.fail(R"(a gain needs a baseline, as in { show = "gain", baseline = "one-packet" })");
  }
  if (plot.show != Show::gain && !plot.baseline.empty()) entry.fail("only a gain has a baseline");
  if (plot.show != Show::thresholds && plot.show != Show::send_map && !plot.policy.empty()) {
    entry.fail("only thresholds and a send_map are of one policy");
  }
  if (plot.show == Show::violation_probability && !experiment.find("deadline") && !experiment.find("penalty")) {
    entry.fail("a violation probability needs the key 'deadline'");
  }
}

Plot read_plot(const Entry& entry, const Experiment& experiment) {
  Plot plot{.x = default_x(experiment)};
  const auto read_policy = [&](const Entry& member) {
    if (experiment.policies.empty()) member.fail("list the policies under 'policies', and name one of them here");
    return experiment.policies[member.choice(experiment.policies)];
  };
  if (entry.is_table()) {
    for (const Entry& member : entry.members({"show", "x", "policy", "baseline", "log_x", "log_y"})) {
      if (member.key() == "show") plot.show = static_cast<Show>(member.choice(show_names()));
      if (member.key() == "x") plot.x = read_x(member, experiment);
      if (member.key() == "policy") plot.policy = read_policy(member);
      if (member.key() == "baseline") plot.baseline = read_policy(member);
      if (member.key() == "log_x") plot.log_x = member.toggle();
      if (member.key() == "log_y") plot.log_y = member.toggle();
    }
  } else {
    plot.show = static_cast<Show>(entry.choice(show_names()));
  }
  check_plot(plot, entry, experiment);
  return plot;
}

Experiment read_experiment(const std::vector<Entry>& entries, std::size_t most_points) {
  Experiment experiment{.keys = read_keys(entries, most_points)};
  if (const Entry* policies = find(entries, "policies")) {
    experiment.policies = read_policies(*policies);
    experiment.policies_line = policies->line();
  }
  if (const Entry* plots = find(entries, "plot")) {
    for (const Entry& plot : at_most(max_plots, *plots)) experiment.plots.push_back(read_plot(plot, experiment));
    return experiment;
  }
  if (experiment.find("penalty") || experiment.find("request-cost")) {
    experiment.plots.push_back({.show = Show::objective, .x = default_x(experiment)});
  }
  experiment.plots.push_back({.show = Show::aoi, .x = default_x(experiment)});
  return experiment;
}

std::vector<Experiment> read_sections(const Entry& sections, const std::vector<Entry>& shared) {
  std::vector<Experiment> experiments;
  std::size_t points = 0;
  for (const Entry& section : at_most(max_experiments, sections)) {
    const std::vector<Entry> own = section.members(known_keys("name"));
    std::vector<Entry> entries = own;
    entries.insert(entries.end(), shared.begin(), shared.end());
    Experiment experiment = read_experiment(entries, max_points - points);
    points += experiment.size();
    experiment.line = section.line();
    experiment.title = text_of(own, "title");
    experiment.description = text_of(own, "description");
    experiment.name = text_of(own, "name");
    if (experiment.name.empty()) experiment.name = std::to_string(experiments.size() + 1);
    if (std::ranges::count(experiments, experiment.name, &Experiment::name) > 0) {
      section.fail("the name " + in_quotes(experiment.name) + " is taken");
    }
    if (points > max_points) section.fail(fmt::format("this takes the file past the limit of {} points", max_points));
    experiments.push_back(std::move(experiment));
  }
  return experiments;
}

}  // namespace

ExperimentFile parse_experiment_file(std::string text, std::string name, std::filesystem::path folder) {
  ExperimentFile file{std::move(name), std::move(folder), std::move(text)};
  read_toml(file.text, file.name, [&](const Entry& top) {
    const std::vector<Entry> entries = top.members(known_keys("experiment"));
    file.title = text_of(entries, "title");
    file.description = text_of(entries, "description");
    const Entry* sections = find(entries, "experiment");
    file.experiments = sections ? read_sections(*sections, entries) : std::vector{read_experiment(entries, max_points)};
  });
  return file;
}

}  // namespace aoi::sweep
