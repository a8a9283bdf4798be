#pragma once

#include <string_view>

namespace aoi {

std::string_view version();

}  // namespace aoi
