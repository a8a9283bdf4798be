#include "solver/optimal/stencil.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "solver/law/dynamics.hpp"
#include "solver/markov/numbering.hpp"

namespace aoi {
namespace {

constexpr std::size_t most_rows = 1'000'000;
constexpr std::size_t most_cells = 100'000'000;  // rows times ages

struct Target {
  std::uint32_t row;
  int landing_aoi;  // 0 if the AoI grows
  double chance;
  bool send;
};

struct Rows {
  Numbering<State> states;
  std::vector<Target> targets;
  std::vector<std::size_t> starts{0};
};

Rows find_rows(const System& system, std::optional<int> max_in_flight) {
  const Dynamics dynamics(system);
  Rows rows;
  rows.states.number({.aoi = 0});
  for (std::size_t row = 0; row < rows.states.size(); ++row) {
    if (rows.states.size() > std::min(most_rows, most_cells / *system.cap)) {
      throw LimitError(
          "these links and this cap give too many seven-element states; lower the cap, or use the fast method");
    }
    const State state = rows.states[row];
    for (const bool send : {false, true}) {
      if (send && max_in_flight && state.requests + state.updates >= *max_in_flight) continue;
      for (Outcome outcome : dynamics.outcomes(state, send)) {
        const int aoi = std::exchange(outcome.next.aoi, 0);
        rows.targets.push_back({rows.states.number(outcome.next), outcome.lands ? aoi : 0, outcome.chance, send});
      }
    }
    rows.starts.push_back(rows.targets.size());
  }
  return rows;
}

// By row * (cap + 1) + AoI.
std::vector<bool> find_reachable(const Rows& rows, int cap) {
  const std::size_t stride = cap + 1;
  std::vector<bool> reached(rows.states.size() * stride);
  reached[1] = true;
  for (std::vector<std::pair<std::uint32_t, int>> open{{0, 1}}; !open.empty();) {
    const auto [row, aoi] = open.back();
    open.pop_back();
    for (std::size_t i = rows.starts[row]; i < rows.starts[row + 1]; ++i) {
      const Target& target = rows.targets[i];
      const int next = target.landing_aoi > 0 ? target.landing_aoi : std::min(aoi + 1, cap);
      if (reached[target.row * stride + next]) continue;
      reached[target.row * stride + next] = true;
      open.emplace_back(target.row, next);
    }
  }
  return reached;
}

}  // namespace

Stencil make_stencil(const System& system, std::optional<int> max_in_flight) {
  if (!system.cap) throw InputError("the seven-element state needs a cap");
  const int cap = *system.cap;
  if (cap > max_rvi_cap)
    throw LimitError(fmt::format("the seven-element state allows a cap of at most {}", max_rvi_cap));
  const Rows rows = find_rows(system, max_in_flight);
  const std::vector<bool> reached = find_reachable(rows, cap);

  Stencil stencil;
  stencil.rows.reserve(rows.states.size());
  for (std::uint32_t row = 0; row < rows.states.size(); ++row) {
    const std::size_t first_span = stencil.spans.size();
    for (int aoi = 1; aoi <= cap; ++aoi) {
      if (!reached[row * static_cast<std::size_t>(cap + 1) + aoi]) continue;
      if (stencil.spans.size() == first_span || stencil.spans.back().last != aoi - 1)
        stencil.spans.push_back({row, aoi, aoi});
      stencil.spans.back().last = aoi;
      ++stencil.states;
    }
    const int youngest = stencil.spans[first_span].first;
    stencil.rows.push_back({.state = rows.states[row], .base = static_cast<std::int64_t>(stencil.places) - youngest});
    stencil.places += cap + 2 - youngest;
  }

  for (std::size_t i = 0; i < stencil.rows.size(); ++i) {
    Stencil::Row& row = stencil.rows[i];
    for (Stencil::Action& action : row.actions) action.growing.fill({.base = row.base});  // any valid place will do
    for (std::size_t j = rows.starts[i]; j < rows.starts[i + 1]; ++j) {
      const Target& target = rows.targets[j];
      row.may_send = row.may_send || target.send;
      auto& moves = target.landing_aoi > 0 ? row.actions[target.send].landing : row.actions[target.send].growing;
      *std::ranges::find(moves, 0.0, &Stencil::Move::chance) = {
          stencil.rows[target.row].base + std::max(target.landing_aoi, 1), target.chance};
    }
  }
  return stencil;
}

}  // namespace aoi
