#pragma once

#include <memory>

#include "io/tables/records.hpp"

namespace aoi {

// Opens a log of any form. If the text is a known kind of output without delays, throws InputError that says which,
// unless the user `selects_rows`, as of one hop.
std::unique_ptr<Records> open_records(TextReader& text, bool selects_rows);

}  // namespace aoi
