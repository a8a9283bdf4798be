#include "experiments/sweep/results_csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "experiments/sweep/file/keys.hpp"
#include "io/atomic_file.hpp"

namespace aoi::sweep {
namespace {

// An apostrophe keeps a spreadsheet from running the text as a formula.
std::string cell_text(std::string_view text) {
  constexpr std::string_view starts_formula = "=+-@";
  const std::string_view core = trim(text);
  const bool is_formula = !core.empty() && starts_formula.find(core.front()) != std::string_view::npos;
  std::string cell = is_formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

std::string cell_text(double value) { return std::isnan(value) ? "" : fmt::format("{}", value); }

std::string cell_text(bool value) { return value ? "true" : "false"; }

std::string cell_text(std::optional<bool> value) { return value ? cell_text(*value) : ""; }

// The keys of the system and the objective that any experiment sets.
std::vector<std::string> key_columns(const ExperimentFile& file) {
  std::vector<std::string> names = key_names();
  std::erase_if(names, [&](const std::string& name) {
    return std::ranges::none_of(file.experiments, [&](const Experiment& experiment) {
      return std::ranges::any_of(experiment.keys,
                                 [&](const ExperimentKey& key) { return key.can_sweep && key.name() == name; });
    });
  });
  return names;
}

std::string point_cells(const Experiment& experiment, std::size_t place, const std::vector<std::string>& columns) {
  std::string cells = experiment.name.empty() ? "" : cell_text(experiment.name) + ',';
  for (const std::string& name : columns) {
    const auto key = std::ranges::find(experiment.keys, name, &ExperimentKey::name);
    if (key != experiment.keys.end()) cells += cell_text(experiment.value(place, key - experiment.keys.begin()));
    cells += ',';
  }
  return cells;
}

Json cell_json(const auto& value) { return value; }

Json cell_json(std::optional<bool> value) { return or_null(value); }

Json setting_json(const std::string& text) {
  const std::optional<double> number = to_number(text);
  if (!number) return text;
  return text.find_first_not_of("0123456789") == std::string::npos ? Json(std::llround(*number)) : Json(*number);
}

}  // namespace

Json columns_json(const ResultRow& row) {
  Json cells;
  for (const ResultColumn& column : result_columns) {
    cells[column.name] = std::visit([&](auto field) { return cell_json(row.*field); }, column.field);
  }
  return cells;
}

Json results_json(const Runner& run) {
  const ExperimentFile& file = run.plan().file();
  const std::vector<std::string> columns = key_columns(file);
  Json rows = Json::array();
  for (std::size_t index = 0; index < run.outcomes().size(); ++index) {
    const Plan::Point& point = run.plan().points()[index];
    const Experiment& experiment = file.experiments[point.experiment];
    Json start = Json::object();
    if (!experiment.name.empty()) start["experiment"] = experiment.name;
    for (const std::string& name : columns) {
      const auto key = std::ranges::find(experiment.keys, name, &ExperimentKey::name);
      const bool is_set = key != experiment.keys.end();
      start[name] = is_set ? setting_json(experiment.value(point.place, key - experiment.keys.begin())) : Json();
    }
    for (const ResultRow& row : run.outcomes()[index].rows) {
      Json& cells = rows.emplace_back(start);
      cells.update(columns_json(row));
      cells["converged"] = run.outcomes()[index].converged;
      cells["point_seed"] = point.seed;
    }
  }
  return rows;
}

void write_results_csv(const std::filesystem::path& path, const Runner& run) {
  const ExperimentFile& file = run.plan().file();
  const std::vector<std::string> columns = key_columns(file);
  AtomicFile csv(path);
  std::string line = file.experiments.front().name.empty() ? "" : "experiment,";
  line += join(columns, ",");
  for (const ResultColumn& column : result_columns) line += fmt::format(",{}", column.name);
  csv.write(line + ",converged,point_seed\n");

  for (std::size_t index = 0; index < run.outcomes().size(); ++index) {
    const Plan::Point& point = run.plan().points()[index];
    const PointOutcome& outcome = run.outcomes()[index];
    const std::string start = point_cells(file.experiments[point.experiment], point.place, columns);
    for (const ResultRow& row : outcome.rows) {
      line = start;
      for (const ResultColumn& column : result_columns) {
        line += std::visit([&](auto field) { return cell_text(row.*field); }, column.field) + ',';
      }
      csv.write(line + fmt::format("{},{}\n", outcome.converged, point.seed));
    }
  }
  csv.commit();
}

}  // namespace aoi::sweep
