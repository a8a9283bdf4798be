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

// As the experiment file has it. Null where the row's experiment does not set the key.
struct KeyValue {
  const std::string* text;
};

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

std::string cell_text(std::uint64_t value) { return std::to_string(value); }

std::string cell_text(KeyValue value) { return value.text ? cell_text(*value.text) : ""; }

Json cell_json(const auto& value) { return value; }

Json cell_json(std::optional<bool> value) { return or_null(value); }

Json cell_json(KeyValue value) {
  if (!value.text) return nullptr;
  const std::string& text = *value.text;
  const std::optional<double> number = to_number(text);
  if (!number) return text;
  return text.find_first_not_of("0123456789") == std::string::npos ? Json(std::llround(*number)) : Json(*number);
}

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

// Calls visit(name, value) for each column of a row, without those of its point.
void for_each_result(const ResultRow& row, auto visit) {
  for (const ResultColumn& column : result_columns)
    std::visit([&](auto field) { visit(column.name, row.*field); }, column.field);
}

// Likewise, for all columns.
void for_each_cell(const Runner& run, const std::vector<std::string>& keys, std::size_t index, const ResultRow& row,
                   auto visit) {
  const Plan::Point& point = run.plan().points()[index];
  const Experiment& experiment = run.plan().file().experiments[point.experiment];
  if (!experiment.name.empty()) visit("experiment", experiment.name);
  for (const std::string& name : keys) {
    const auto key = std::ranges::find(experiment.keys, name, &ExperimentKey::name);
    const bool is_set = key != experiment.keys.end();
    visit(name, KeyValue{is_set ? &experiment.value(point.place, key - experiment.keys.begin()) : nullptr});
  }
  for_each_result(row, visit);
  visit("converged", run.outcomes()[index].converged);
  visit("point_seed", point.seed);
}

auto putting_into(Json& cells) {
  return [&cells](std::string_view name, const auto& value) { cells[std::string(name)] = cell_json(value); };
}

}  // namespace

Json columns_json(const ResultRow& row) {
  Json cells;
  for_each_result(row, putting_into(cells));
  return cells;
}

Json results_json(const Runner& run) {
  const std::vector<std::string> keys = key_columns(run.plan().file());
  Json rows = Json::array();
  for (std::size_t index = 0; index < run.outcomes().size(); ++index) {
    for (const ResultRow& row : run.outcomes()[index].rows)
      for_each_cell(run, keys, index, row, putting_into(rows.emplace_back()));
  }
  return rows;
}

void write_results_csv(const std::filesystem::path& path, const Runner& run) {
  const std::vector<std::string> keys = key_columns(run.plan().file());
  AtomicFile csv(path);
  const auto write_line = [&](std::size_t index, const ResultRow& row, auto text_of) {
    std::string line;
    for_each_cell(run, keys, index, row,
                  [&](std::string_view name, const auto& value) { line.append(text_of(name, value)).push_back(','); });
    line.back() = '\n';
    csv.write(line);
  };
  write_line(0, {}, [](std::string_view name, const auto&) { return name; });
  for (std::size_t index = 0; index < run.outcomes().size(); ++index) {
    for (const ResultRow& row : run.outcomes()[index].rows)
      write_line(index, row, [](std::string_view, const auto& value) { return cell_text(value); });
  }
  csv.commit();
}

}  // namespace aoi::sweep
