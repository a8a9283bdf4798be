#pragma once

#include <span>
#include <string_view>

// Files that are built into the program, by cmake/embed.cmake.
namespace aoi {

struct EmbeddedFile {
  std::string_view name;  // without its folder and extension
  std::string_view text;
};

std::span<const EmbeddedFile> ready_experiments();
std::span<const EmbeddedFile> style_sheets();

}  // namespace aoi
