#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string_view>

#include "io/policy/table_files.hpp"
#include "io/text/text_reader.hpp"

// The formats behind table_files.hpp.
namespace aoi {

inline constexpr std::int64_t max_table_csv_rows = 10'000'000;
inline constexpr std::size_t max_table_json_bytes = std::size_t{32} << 20;

// The columns that pick a state in each CSV form. The elapsed times may follow, and then comes "action".
inline constexpr std::array<std::string_view, 3> reduced_columns{"requests", "updates", "newest_age"};
inline constexpr std::array<std::string_view, 7> full_columns{
    "aoi",         "request_waiting", "request_in_service", "update_waiting", "update_in_service",
    "waiting_age", "service_age"};

void write_table_csv(const std::filesystem::path& path, const Table& table, Table::Form form, std::optional<int> cap);
void write_table_json(const std::filesystem::path& path, const Table& table, const System& solved_for);

StoredTable read_table_csv(TextReader& text);
StoredTable read_table_json(TextReader& text);

// Throws InputError if no state has this key.
void require_possible(const Table::Key& key);

}  // namespace aoi
