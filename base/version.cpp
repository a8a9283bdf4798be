#include "base/version.hpp"

namespace aoi {

std::string_view version() { return AOI_VERSION; }

}  // namespace aoi
