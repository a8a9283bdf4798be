#pragma once

#include <algorithm>
#include <array>
#include <map>

#include "model/state.hpp"

// Equations (3a) to (3i) of the paper, case by case and in its notation. The solver and the simulator are each held
// to them.
namespace aoi::test {

// (delta, e_b, e_s, E_b, E_s, Delta_b, Delta_s)
using PaperState = std::array<int, 7>;
using PaperLaw = std::map<PaperState, double>;

inline constexpr int star = -1;

inline PaperState in_paper_notation(const State& s) {
  return {s.aoi,
          s.requests == 2,
          s.requests > 0,
          s.updates == 2,
          s.updates > 0,
          s.updates == 2 ? s.waiting_age : star,
          s.updates > 0 ? s.service_age : star};
}

inline PaperLaw paper_law(const PaperState& from, bool a, double g, double m, int cap) {
  const double G = 1 - g;  // gamma bar
  const double M = 1 - m;  // mu bar
  const int d = std::min(from[0] + 1, cap);
  const int b = std::min(from[5] + 1, cap);
  const int s = std::min(from[6] + 1, cap);
  const int x = star;
  const auto is = [&](int eb, int es, int Eb, int Es) {
    return from[1] == eb && from[2] == es && from[3] == Eb && from[4] == Es;
  };

  // clang-format off
  PaperLaw law;
  if (is(0, 0, 0, 0)) {  // (3a)
    if (!a) law = {{{d, 0, 0, 0, 0, x, x}, 1}};
    if (a)  law = {{{d, 0, 0, 0, 1, x, 0}, g}, {{d, 0, 1, 0, 0, x, x}, G}};
  } else if (is(1, 1, 0, 0)) {  // (3b)
    law = {{{d, 0, 1, 0, 1, x, 0}, g}, {{d, 1, 1, 0, 0, x, x}, G}};
  } else if (is(0, 1, 0, 0)) {  // (3c)
    if (!a) law = {{{d, 0, 0, 0, 1, x, 0}, g}, {{d, 0, 1, 0, 0, x, x}, G}};
    if (a)  law = {{{d, 0, 1, 0, 1, x, 0}, g}, {{d, 1, 1, 0, 0, x, x}, G}};
  } else if (is(0, 1, 0, 1)) {  // (3d)
    if (!a) law = {{{d, 0, 1, 0, 1, x, s}, G * M}, {{d, 0, 0, 1, 1, 0, s}, g * M},
                   {{s, 0, 1, 0, 0, x, x}, G * m}, {{s, 0, 0, 0, 1, x, 0}, g * m}};
    if (a)  law = {{{d, 1, 1, 0, 1, x, s}, G * M}, {{d, 0, 1, 1, 1, 0, s}, g * M},
                   {{s, 1, 1, 0, 0, x, x}, G * m}, {{s, 0, 1, 0, 1, x, 0}, g * m}};
  } else if (is(0, 0, 1, 1)) {  // (3e)
    if (!a) law = {{{s, 0, 0, 0, 1, x, b}, m}, {{d, 0, 0, 1, 1, b, s}, M}};
    if (a)  law = {{{d, 0, 1, 1, 1, b, s}, G * M}, {{d, 0, 0, 1, 1, 0, s}, g * M},
                   {{s, 0, 1, 0, 1, x, b}, G * m}, {{s, 0, 0, 0, 1, x, 0}, g * m}};
  } else if (is(0, 0, 0, 1)) {  // (3f)
    if (!a) law = {{{s, 0, 0, 0, 0, x, x}, m}, {{d, 0, 0, 0, 1, x, s}, M}};
    if (a)  law = {{{d, 0, 1, 0, 1, x, s}, G * M}, {{d, 0, 0, 1, 1, 0, s}, g * M},
                   {{s, 0, 1, 0, 0, x, x}, G * m}, {{s, 0, 0, 0, 1, x, 0}, g * m}};
  } else if (is(1, 1, 1, 1)) {  // (3g)
    law = {{{d, 1, 1, 1, 1, b, s}, G * M}, {{d, 0, 1, 1, 1, 0, s}, g * M},
           {{s, 1, 1, 0, 1, x, b}, G * m}, {{s, 0, 1, 0, 1, x, 0}, g * m}};
  } else if (is(1, 1, 0, 1)) {  // (3h)
    law = {{{d, 1, 1, 0, 1, x, s}, G * M}, {{d, 0, 1, 1, 1, 0, s}, g * M},
           {{s, 1, 1, 0, 0, x, x}, G * m}, {{s, 0, 1, 0, 1, x, 0}, g * m}};
  } else if (is(0, 1, 1, 1)) {  // (3i)
    if (!a) law = {{{d, 0, 1, 1, 1, b, s}, G * M}, {{d, 0, 0, 1, 1, 0, s}, g * M},
                   {{s, 0, 1, 0, 1, x, b}, G * m}, {{s, 0, 0, 0, 1, x, 0}, g * m}};
    if (a)  law = {{{d, 1, 1, 1, 1, b, s}, G * M}, {{d, 0, 1, 1, 1, 0, s}, g * M},
                   {{s, 1, 1, 0, 1, x, b}, G * m}, {{s, 0, 1, 0, 1, x, 0}, g * m}};
  }
  // clang-format on
  std::erase_if(law, [](const auto& entry) { return entry.second == 0; });
  return law;
}

}  // namespace aoi::test
