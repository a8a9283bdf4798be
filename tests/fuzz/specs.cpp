// Numbers, delays, penalties and policy names. What is accepted must read back as the same.
#include "base/numbers.hpp"
#include "model/link.hpp"
#include "model/objective.hpp"
#include "policies/registry.hpp"
#include "tests/fuzz/input.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace aoi;
  using namespace aoi::fuzz;
  const std::string_view all = as_text(data, size);
  const std::string_view text = all.substr(0, all.find('\n'));
  may_refuse([&] { parse_number(text, -1e300, 1e300); });
  may_refuse([&] { parse_seed(text); });
  may_refuse([&] {
    const Link link = Link::parse(text);
    require(link.mean() >= 1 - 1e-9 && Link::parse(link.text()) == link);
  });
  may_refuse([&] { require(Penalty::parse(Penalty::parse(text).text()) == Penalty::parse(text)); });
  may_refuse([&] {
    const NamedPolicy named = parse_policy_name(text);
    if (const auto* policy = std::get_if<Policy>(&named)) {
      require(std::get<Policy>(parse_policy_name(policy->name())).describe() == policy->describe());
    }
  });
  return 0;
}
