#include "io/atomic_file.hpp"

#include "tests/support/support.hpp"

using namespace aoi;
using namespace aoi::test;
namespace fs = std::filesystem;

TEST_CASE("a file that is not committed leaves the old one, and nothing else") {
  const Scratch folder;
  const fs::path path = folder.write("result", "old");
  AtomicFile(path).write("new");
  CHECK(read_bytes(path) == "old");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("writing through a link keeps the link") {
  const Scratch folder;
  fs::create_symlink(folder.write("real", "old"), folder / "link");
  write_file(folder / "link", "new");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(read_bytes(folder / "real") == "new");
}

TEST_CASE("a path that cannot be written is named with the cause") {
  const Scratch folder;
  CHECK_CONTAINS(error_of([&] { require_writable(folder / "absent/file"); }), "absent/file': No such file");
  CHECK_CONTAINS(error_of([&] { require_writable(folder.path()); }), "Is a directory");
  CHECK_CONTAINS(error_of([] { write_file("/dev/full", "text"); }), "No space left");
}

TEST_CASE("a file that is replaced keeps its mode and its other names, and a read-only one is refused") {
  const Scratch folder;
  const fs::path path = folder.write("result", "old");
  fs::permissions(path, fs::perms{02664});
  write_file(path, "new");
  CHECK(fs::status(path).permissions() == fs::perms{02664});
  fs::permissions(path, fs::perms{0640});
  write_file(path, "new");
  CHECK(fs::status(path).permissions() == fs::perms{0640});

  fs::create_hard_link(path, folder / "twin");
  write_file(path, "newer");
  CHECK(read_bytes(folder / "twin") == "newer");
  CHECK(fs::status(path).permissions() == fs::perms{0640});

  fs::permissions(path, fs::perms{0444});
  CHECK_CONTAINS(error_of([&] { write_file(path, "newest"); }), "read-only");
  CHECK(read_bytes(path) == "newer");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 2);
}

TEST_CASE("writing through a dangling link makes its target, and a loop of links is refused") {
  const Scratch folder;
  fs::create_symlink("real", folder / "inner");
  fs::create_symlink("inner", folder / "link");
  write_file(folder / "link", "new");
  CHECK(fs::is_symlink(folder / "link"));
  CHECK(read_bytes(folder / "real") == "new");
  fs::create_symlink("loop", folder / "loop");
  CHECK_CONTAINS(error_of([&] { write_file(folder / "loop", "new"); }), "symbolic links");
}
