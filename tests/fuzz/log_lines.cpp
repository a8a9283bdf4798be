// The output of ping and its look-alikes, and other lines or blocks of labelled fields.
#include "logs/lines/block_records.hpp"
#include "logs/lines/influx_records.hpp"
#include "logs/lines/line_records.hpp"
#include "tests/fuzz/logs.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace aoi::fuzz;
  const std::string_view text = as_text(data, size);
  return aoi::is_labelled_lines(text) || aoi::is_blocks(text) || aoi::is_line_protocol(text) ? read_log(text)
                                                                                             : not_for_the_corpus;
}
