#pragma once

#include <filesystem>
#include <system_error>

#include "base/error.hpp"

namespace aoi {

// Makes the folder and its parents, unless they are there. Throws InputError.
inline void make_folder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw InputError("cannot make the folder '" + path.string() + "': " + error.message());
}

}  // namespace aoi
