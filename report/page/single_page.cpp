#include "report/page/single_page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/version.hpp"
#include "base/words.hpp"
#include "io/atomic_file.hpp"
#include "report/figure/draw.hpp"

namespace aoi::report {
namespace {

std::string folder_of(const std::filesystem::path& page) { return page.stem().string() + "-figures"; }

}  // namespace

void require_page_path(const std::filesystem::path& path) {
  const std::string extension = lowercase(path.extension().string());
  if (extension != ".html" && extension != ".htm") {
    throw InputError("expected a name that ends in .html, got " + in_quotes(path.string()));
  }
  require_writable(path);
}

std::vector<std::string> add_figures(Page& page, const std::filesystem::path& path, std::vector<FigureGroup> groups) {
  std::vector<FigureGroup*> to_draw(groups.size());
  std::ranges::transform(groups, to_draw.begin(), [](FigureGroup& group) { return &group; });
  std::vector<std::string> notes = draw(to_draw, path.parent_path() / folder_of(path));
  page.heading("Figures");
  for (const std::string& note : notes) page.notice(note + ".", Tone::muted);
  page.figures(groups);
  return notes;
}

void add_provenance(Page& page, const std::filesystem::path& path, std::uint64_t seed,
                    const std::string& command_line) {
  page.heading("Reproduce");
  page.facts({{"Version", fmt::format("twoway-aoi {}", version())},
              {"Seed", std::to_string(seed)},
              {"Figures", "in " + folder_of(path) + "/, each as SVG and PDF, with its data and gnuplot script"}});
  page.listing(command_line);
}

}  // namespace aoi::report
