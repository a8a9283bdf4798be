#include "tests/support/process.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>

#include "tests/support/support.hpp"

namespace aoi::test {

Ran shell(const std::string& script, const std::filesystem::path& folder) {
  const Scratch streams;
  const Scratch work;
  const std::string command =
      fmt::format("cd '{0}' && PATH='{1}':\"$PATH\" bash '{2}' </dev/null >'{3}/out' 2>'{3}/err'; exit $?",
                  (folder.empty() ? work.path() : folder).string(), AOI_BINARY_DIR,
                  streams.write("script", script).string(), streams.path().string());
  const int status = std::system(command.c_str());
  return {WEXITSTATUS(status), read_bytes(streams / "out"), read_bytes(streams / "err")};
}

}  // namespace aoi::test
