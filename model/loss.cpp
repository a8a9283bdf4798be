#include "model/loss.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"

namespace aoi {

Loss Loss::independent(double chance) {
  require_between("a loss", chance, 0, limits::max_loss);
  return chance == 0 ? Loss() : Loss(chance, std::nullopt);
}

Loss Loss::bursts(double share, double spell) {
  constexpr double rounding = 1e-12;  // 0.8:4 turns bad for certain, though 0.8 / (1 - 0.8) is a little over 4
  require_between("a loss", share, 0, limits::max_loss);
  require_between("the length of a burst", spell, 1, limits::max_spell);
  if (const double shortest = share / (1 - share); spell < shortest * (1 - rounding)) {
    throw InputError(fmt::format("a loss of {} needs bursts of at least {:.6g} slots, got {}", share, shortest, spell));
  }
  return share == 0 ? Loss() : Loss(share, spell);
}

Loss Loss::parse(std::string_view text) {
  const auto fields = split(text, ':');
  if (fields.size() > 2) throw InputError("expected P or P:B, got " + in_quotes(text));
  const double share = parse_number(fields[0], 0, limits::max_loss);
  if (fields.size() == 1) return independent(share);
  const std::optional<double> spell = to_number(trim(fields[1]));
  if (!spell) throw InputError("expected the length of a burst in slots, got " + in_quotes(fields[1]));
  return bursts(share, *spell);
}

double Loss::to_bad() const { return std::min(1.0, share_ / ((1 - share_) * *spell_)); }

std::string Loss::text() const { return spell_ ? fmt::format("{}:{}", share_, *spell_) : fmt::format("{}", share_); }

}  // namespace aoi
