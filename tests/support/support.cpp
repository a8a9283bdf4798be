#include "tests/support/support.hpp"

#include <fstream>
#include <random>
#include <sstream>

#include "base/error.hpp"
#include "io/atomic_file.hpp"

namespace aoi::test {

namespace fs = std::filesystem;

Scratch::Scratch() {
  std::random_device entropy;
  do {
    path_ = fs::temp_directory_path() / ("aoi-test-" + std::to_string(entropy()));
  } while (!fs::create_directory(path_));
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path Scratch::write(std::string_view name, std::string_view bytes) const {
  write_file(path_ / name, bytes);
  return path_ / name;
}

std::string read_bytes(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  REQUIRE_MESSAGE(file.is_open(), path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

fs::path source_path(std::string_view relative) { return fs::path(AOI_SOURCE_DIR) / relative; }

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace aoi::test
