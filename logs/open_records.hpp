#pragma once

#include <memory>

#include "io/tables/records.hpp"

namespace aoi {

// The records of a log in any form. Throws InputError, which says what a text is if it is known to hold none.
std::unique_ptr<Records> open_records(TextReader& text);

}  // namespace aoi
