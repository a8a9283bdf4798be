#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace aoi {

// A file that appears whole or not at all: it is written beside its place and renamed there by commit().
// A device or pipe, which cannot be replaced, is written directly. Failures throw InputError with the path.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view text);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path target_;  // path_ with links followed
  std::filesystem::path draft_;   // empty when writing directly
  std::FILE* file_ = nullptr;
};

void write_file(const std::filesystem::path& path, std::string_view text);

// Throws now what writing `path` would throw, so that no long job ends with nowhere to put its result.
void require_writable(const std::filesystem::path& path);

// Deletes the drafts under way and keeps new ones from starting. For a process that is about to die of a signal.
void abandon_drafts();

}  // namespace aoi
