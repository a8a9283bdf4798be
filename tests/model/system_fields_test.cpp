#include "model/system_fields.hpp"

#include "tests/support/support.hpp"

namespace aoi {
namespace {

System unusual_system() {
  return {Link::geometric(0.4), Link::uniform(1, 2), 30, SameSlot::promote, {Penalty::power(2), 1.5, 0.25}};
}

TEST_CASE("a system comes back from the text of its fields") {
  const System system = unusual_system();
  System copy = default_system();
  for (const SystemField& field : system_fields()) {
    if (const std::string text = field.text(system); !text.empty()) field.parse(text, copy);
  }
  CHECK(copy == system);
}

TEST_CASE("a system is described without its defaults") {
  CHECK(describe(System::geometric(1, 1)) == "gamma 1, mu 1");
  CHECK(describe(unusual_system()) ==
        "gamma 0.4, forward uniform:1:2, cap 30, same-slot promote, penalty power:2, request cost 1.5, "
        "at most 0.25 requests per slot");
}

}  // namespace
}  // namespace aoi
