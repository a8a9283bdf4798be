#include "io/atomic_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <mutex>
#include <random>
#include <set>
#include <system_error>
#include <utility>

#include "base/error.hpp"

namespace aoi {
namespace {

namespace fs = std::filesystem;

struct Drafts {
  std::mutex mutex;
  std::set<fs::path> paths;
};

Drafts& drafts() {
  static Drafts all;
  return all;
}

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

}  // namespace

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  std::error_code ignored;
  if (is_stream(path_) || fs::is_directory(path_, ignored) || !path_.has_filename()) {
    file_ = std::fopen(path_.c_str(), "wb");
  } else {
    target_ = fs::weakly_canonical(path_, ignored);
    if (target_.empty()) target_ = path_;
    // The name is random because writers on several machines may share the folder.
    std::random_device entropy;
    draft_ = target_.parent_path() / fmt::format(".aoi-{:08x}{:08x}.part", entropy(), entropy());
    const std::lock_guard lock(drafts().mutex);
    file_ = std::fopen(draft_.c_str(), "wbx");
    if (file_) drafts().paths.insert(draft_);
  }
  if (!file_) fail();
}

AtomicFile::~AtomicFile() {
  if (file_) std::fclose(file_);
  if (draft_.empty()) return;
  std::remove(draft_.c_str());
  const std::lock_guard lock(drafts().mutex);
  drafts().paths.erase(draft_);
}

void AtomicFile::write(std::string_view text) {
  if (!text.empty() && std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void AtomicFile::commit() {
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
}

void AtomicFile::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw InputError(fmt::format("cannot write '{}': {}", path_.string(), cause));
}

void write_file(const fs::path& path, std::string_view text) {
  AtomicFile file(path);
  file.write(text);
  file.commit();
}

void require_writable(const fs::path& path) {
  if (is_stream(path)) return;  // opening and closing a pipe would end its reader
  const AtomicFile trial(path);
}

void abandon_drafts() {
  drafts().mutex.lock();
  for (const fs::path& draft : drafts().paths) std::remove(draft.c_str());
}

}  // namespace aoi
