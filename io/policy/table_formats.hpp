#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>

#include "io/policy/table_files.hpp"
#include "io/text/text_reader.hpp"

// The formats behind table_files.hpp.
namespace aoi {

inline constexpr std::int64_t max_table_csv_rows = 10'000'000;
inline constexpr std::size_t max_table_json_bytes = std::size_t{32} << 20;

// Calls visit(key, run) for the table's own runs, without the AoIs that no state has.
void for_each_run(const Table& table, auto visit) {
  for (const auto& [key, runs] : table.rows()) {
    const int youngest = table.form() == Table::Form::full ? std::max(1, key.service_age) : 0;
    for (const Table::Run& run : runs) {
      if (run.last >= youngest) visit(key, Table::Run{std::max(run.first, youngest), run.last, run.send});
    }
  }
}

void write_table_csv(const std::filesystem::path& path, const Table& table, Table::Form form, std::optional<int> cap);
void write_table_json(const std::filesystem::path& path, const Table& table, const System& solved_for);

StoredTable read_table_csv(TextReader& text);
StoredTable read_table_json(TextReader& text);

// Throws InputError if the ages of this key are in an order that no state has.
void require_possible(const Table::Key& key);

}  // namespace aoi
