// Logs as tables, in any encoding, and gzipped logs.
#include "io/tables/json_start.hpp"
#include "logs/lines/line_records.hpp"
#include "tests/fuzz/logs.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace aoi::fuzz;
  const std::string_view text = as_text(data, size);
  return !aoi::is_labelled_lines(text) && !aoi::is_json(text) ? read_log(text) : not_for_the_corpus;
}
