#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace aoi::test {

// Equal within a relative tolerance. doctest's own Approx adds 1 to the scale, which hides errors in small values.
inline doctest::Approx near(double value, double tolerance = 1e-9) {
  return doctest::Approx(value).epsilon(tolerance).scale(1e-290);
}

// A new folder that is gone when the test ends.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
  std::filesystem::path write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

std::string read_bytes(const std::filesystem::path& path);

// A path below the project's root.
std::filesystem::path source_path(std::string_view relative);

// The message of the InputError that `action` throws; empty if it throws none.
std::string error_of(const std::function<void()>& action);

inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

}  // namespace aoi::test

#define CHECK_CONTAINS(text, part)                                                                            \
  [](std::string_view searched, std::string_view sought) {                                                    \
    CHECK_MESSAGE(aoi::test::contains(searched, sought), std::string(sought), " in ", std::string(searched)); \
  }(text, part)
