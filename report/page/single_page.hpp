#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "report/page/page.hpp"

// What the pages of --report share. The figures of NAME.html go into the folder NAME-figures beside it.
namespace aoi::report {

// Throws now what writing the page would throw, so that no long job ends with nowhere to put it.
void require_page_path(const std::filesystem::path& path);

// Draws the figures and shows them. Returns what the user should know, such as that gnuplot is missing.
std::vector<std::string> add_figures(Page& page, const std::filesystem::path& path, std::vector<FigureGroup> groups);

void add_provenance(Page& page, const std::filesystem::path& path, std::uint64_t seed, const std::string& command_line);

}  // namespace aoi::report
