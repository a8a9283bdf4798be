#pragma once

#include <span>

#include "io/tables/column.hpp"

namespace aoi {

// Sets each column's decimal mark from its own cells, or else from the other columns', or else from the size of its
// whole numbers.
void find_decimal_marks(std::span<Column> columns, char separator);

}  // namespace aoi
