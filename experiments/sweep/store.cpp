#include "experiments/sweep/store.hpp"

#include <fmt/format.h>

#include <fstream>

#include "experiments/sweep/fingerprint.hpp"
#include "io/atomic_file.hpp"
#include "io/folder.hpp"

namespace aoi::sweep {

Store::Store(std::filesystem::path folder) : folder_(std::move(folder)) {
  make_folder(folder_);
  require_writable(path_of(""));
}

std::optional<PointOutcome> Store::load(const std::string& inputs) const {
  constexpr std::uintmax_t largest = 16 << 20;  // far more than any point takes
  const std::filesystem::path path = path_of(inputs);
  std::error_code missing;
  const std::uintmax_t size = file_size(path, missing);
  if (missing || size > largest) return std::nullopt;
  std::string text(size, '\0');
  std::ifstream(path, std::ios::binary).read(text.data(), std::ssize(text));
  return decode(text, inputs);
}

void Store::save(const std::string& inputs, const PointOutcome& outcome) const {
  write_file(path_of(inputs), encode(outcome, inputs), Flush::if_replacing);
}

void Store::confirm(const std::string& inputs) const { write_file(mark_of(inputs), "", Flush::if_replacing); }

bool Store::is_confirmed(const std::string& inputs) const {
  std::error_code missing;
  return exists(mark_of(inputs), missing);
}

std::filesystem::path Store::mark_of(const std::string& inputs) const {
  return path_of(inputs).replace_extension(fmt::format(".checked-{}", version()));
}

std::filesystem::path Store::path_of(const std::string& inputs) const {
  return folder_ / fmt::format("{:016x}.json", fingerprint(inputs));
}

}  // namespace aoi::sweep
