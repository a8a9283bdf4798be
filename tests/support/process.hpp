#pragma once

#include <filesystem>
#include <string>

namespace aoi::test {

struct Ran {
  int status = 0;  // as a shell gives it: 128 + N after signal N
  std::string out;
  std::string err;
};

// Runs a shell script in `folder`, or in a scratch folder, with the built `aoi` first on the PATH.
Ran shell(const std::string& script, const std::filesystem::path& folder = {});

}  // namespace aoi::test
