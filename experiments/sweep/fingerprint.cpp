#include "experiments/sweep/fingerprint.hpp"

#include <boost/crc.hpp>
#include <fstream>
#include <string>

#include "base/error.hpp"

namespace aoi::sweep {
namespace {

using Crc = boost::crc_optimal<64, 0x42F0E1EBA9EA3693, UINT64_MAX, UINT64_MAX, true, true>;

}  // namespace

std::uint64_t fingerprint(std::string_view text) {
  Crc crc;
  crc.process_bytes(text.data(), text.size());
  return crc.checksum();
}

std::uint64_t fingerprint_file(const std::filesystem::path& path) {
  const std::string problem = "cannot read '" + path.string() + "'";
  std::error_code error;
  if (!is_regular_file(path, error)) throw InputError(problem + ": " + (error ? error.message() : "not a plain file"));
  std::ifstream file(path, std::ios::binary);
  std::string block(1 << 16, '\0');
  Crc crc;
  while (file.read(block.data(), std::ssize(block)).gcount() > 0) crc.process_bytes(block.data(), file.gcount());
  if (!file.eof()) throw InputError(problem);
  return crc.checksum();
}

}  // namespace aoi::sweep
