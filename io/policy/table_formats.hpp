#pragma once

#include <cstdint>
#include <filesystem>

#include "io/policy/table_files.hpp"
#include "io/text/text_reader.hpp"

// The formats behind table_files.hpp.
namespace aoi {

inline constexpr std::int64_t max_table_csv_rows = 10'000'000;
inline constexpr std::size_t max_table_json_bytes = std::size_t{32} << 20;

void write_table_csv(const std::filesystem::path& path, const Table& table, Table::Form form, std::optional<int> cap);
void write_table_json(const std::filesystem::path& path, const Table& table, const System& solved_for);

StoredTable read_table_csv(TextReader& text);
StoredTable read_table_json(TextReader& text);

// Throws InputError if the ages of this key are in an order that no state has.
void require_possible(const Table::Key& key);

}  // namespace aoi
