#include "solver/tuning/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/progress.hpp"
#include "solver/tolerances.hpp"

namespace aoi {
namespace {

using Point = Search::Point;

// Chances are the decimals of three digits, counted down from 1: 1, 0.999 ... 0.1, 0.0999 ...
constexpr int chances_per_decade = 900;

double chance_at(int step) {
  const int decade = step / chances_per_decade;
  return (1000 - step % chances_per_decade) / std::pow(10.0, 3 + decade);
}

int step_of_chance(double chance) {
  const double decades = -std::log10(std::max(chance, limits::min_request_rate));
  return chances_per_decade * static_cast<int>(std::ceil(decades - tolerance::rounding));
}

int step_nearest(double chance) {
  const int decade = static_cast<int>(-std::log10(chance));
  return chances_per_decade * decade + 1000 - static_cast<int>(std::lround(chance * std::pow(10.0, 3 + decade)));
}

// About `count` values from least to most, closest together at the low end; all of them if there are no more.
std::vector<int> ladder(int least, int most, int count) {
  std::vector<int> rungs{least};
  for (int left = count - 1; left > 0 && rungs.back() < most; --left) {
    const double offset = 1 - least + (most - least) / 40.0;  // keeps a coarse ladder from dwelling on tiny values
    const double ratio = std::pow((most + offset) / (rungs.back() + offset), 1.0 / left);
    rungs.push_back(
        std::max(rungs.back() + 1, static_cast<int>(std::lround((rungs.back() + offset) * ratio - offset))));
  }
  return rungs;
}

std::vector<Point> product(const std::vector<std::vector<int>>& axes) {
  std::vector<Point> points{{}};
  for (const std::vector<int>& axis : axes) {
    std::vector<Point> longer;
    for (const Point& start : points) {
      for (const int value : axis) longer.emplace_back(start).push_back(value);
    }
    points = std::move(longer);
  }
  return points;
}

// Half the distance between the rungs that the point stands on.
std::vector<int> half_rungs(const Point& point, const std::vector<std::vector<int>>& axes) {
  std::vector<int> steps;
  for (std::size_t i = 0; i < point.size(); ++i) {
    const auto above = std::upper_bound(axes[i].begin() + 1, axes[i].end() - 1, point[i]);
    steps.push_back((*above - *(above - 1) + 1) / 2);
  }
  return steps;
}

}  // namespace

Search::Search(const System& system, const PolicyFamily& family, Assessor assess)
    : system_(system), family_(family), assess_(std::move(assess)), most_effort_(system.is_geometric() ? 3e6 : 2e7) {
  const double scale = time_scale(system);
  for (const Parameter& parameter : family.parameters) {
    const auto at = [&](double multiple) {
      if (parameter.kind == Parameter::Kind::chance) return step_of_chance(1 / (multiple * scale));
      return static_cast<int>(std::min<double>(parameter.most, std::ceil(multiple * scale)));
    };
    ranges_.push_back({parameter.least, at(0.5), at(3), at(64)});
  }
}

Point Search::busiest() const {
  Point point(ranges_.size());
  std::ranges::transform(ranges_, point.begin(), &Range::least);
  return point;
}

Point Search::typical() const {
  Point point(ranges_.size());
  std::ranges::transform(ranges_, point.begin(), &Range::typical);
  return point;
}

Point Search::stretched(const Point& rough, int factor) const {
  Point point;
  for (std::size_t i = 0; i < rough.size(); ++i) {
    const int value = is_chance(i) ? step_nearest(chance_at(rough[i]) / factor) : rough[i] * factor;
    point.push_back(std::min(value, ranges_[i].most));
  }
  return point;
}

Point Search::over_grid() {
  effort_ = assess_(policy_at(typical()), -1).effort;
  const double each = 2 * effort_;
  if (each > most_effort_ / 4) give_up();

  constexpr double grid_effort = 3e5;
  const double rungs = std::pow(grid_effort / each, 1 / static_cast<double>(ranges_.size()));
  std::vector<std::vector<int>> axes;
  axes.reserve(ranges_.size());
  for (const Range& range : ranges_) {
    axes.push_back(
        ladder(range.least, range.wide, static_cast<int>(std::clamp(rungs, ranges_.size() == 1 ? 12.0 : 4.0, 96.0))));
  }
  std::vector<Point> grid = product(axes);
  grid.insert(grid.begin(), typical());  // first, in case the work runs out
  if (!system_.is_geometric() && ranges_.size() <= 2 && !is_chance(0)) {
    // Narrow valleys lie where requests come just slower than the slower link serves, or just before the answer.
    const double reverse = system_.reverse.mean();
    const double forward = system_.forward.mean();
    for (const double spacing : {1.1 * std::max(reverse, forward), 0.85 * (reverse + forward)})
      grid.emplace_back(busiest()).back() = std::max(static_cast<int>(spacing), ranges_.back().least);
  }
  for (Point& point : grid) point = within_budget(point);
  std::ranges::sort(grid);
  grid.erase(std::unique(grid.begin(), grid.end()), grid.end());

  // Points that tie within rounding go to the smaller parameters, so the order of the grid matters.
  const auto least = [this](const Point& a, const Point& b) { return better(a, b); };
  Point best = *std::ranges::min_element(grid, least);
  for (int start = 0; start < 4 && !grid.empty() && (start == 0 || effort_ < 3 * grid_effort); ++start) {
    const auto from = std::ranges::min_element(grid, least);
    best = std::min(best, descend(*from, half_rungs(*from, axes)), least);
    grid.erase(from);
  }
  return best;
}

Point Search::or_from_timeouts(Point best) {
  if (best.size() != 2) return best;
  const int round_trip = static_cast<int>(system_.reverse.mean() + system_.forward.mean());
  const int never_fires = static_cast<int>(system_.reverse.pmf().size() + system_.forward.pmf().size()) + 1;
  const int step = round_trip / 12 + 1;
  for (const int timeout : {round_trip, std::clamp(never_fires, round_trip, ranges_[1].most)}) {
    const Point end = descend(within_budget({ranges_[0].least, timeout}), {step, timeout == round_trip ? step : 0});
    if (!better(best, end)) best = end;
  }
  return best;
}

Point Search::from_guess(const Point& guess, int factor, double most_effort) {
  constexpr int chance_steps = 27;  // a few percent
  most_effort_ = most_effort;
  const Point start = within_budget(guess);
  std::vector<int> steps(guess.size());
  for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = is_chance(i) ? chance_steps : std::max(factor / 2, 1);
  return descend(better(start, busiest()) ? start : busiest(), steps);
}

double Search::saving(const Point& point) {
  const Score most = score(busiest());
  if (most.overspends || most.slow) return 1;
  return most.merit.objective > 0 ? 1 - score(point).merit.objective / most.merit.objective : 0;
}

MadePolicy Search::verdict(const Point& best) const {
  MadePolicy made{.policy = policy_at(best)};
  if (cut_short_) {
    made.warnings.push_back(
        fmt::format("the search for the best {} stopped at its work limit; {} is the best that it found", family_.name,
                    made.policy.name()));
  } else if (best[0] == ranges_[0].most) {
    made.warnings.push_back(fmt::format(
        "{} is at the end of the search's range; sending less often may be better still", made.policy.name()));
  }
  return made;
}

void Search::give_up() const {
  throw LimitError(fmt::format("tuning {} on links this slow would take too long; give its parameters, as in {}",
                               family_.name, family_.form()));
}

Policy Search::policy_at(const Point& point) const {
  std::vector<double> values;
  values.reserve(point.size());
  for (std::size_t i = 0; i < point.size(); ++i) {
    values.push_back(is_chance(i) ? chance_at(point[i]) : point[i]);
  }
  return family_.make(values);
}

Search::Score Search::score(const Point& point) {
  if (const auto known = scores_.find(point); known != scores_.end()) return known->second;
  cut_short_ = effort_ > most_effort_;
  if (cut_short_) return {{.request_rate = INFINITY}};
  checkpoint("tuning");
  Score result{assess_(policy_at(point), least_objective_ * (1 + tolerance::optimum))};
  result.overspends = !system_.objective.allows(result.request_rate);
  if (!result.overspends && !result.slow) least_objective_ = std::min(least_objective_, result.merit.objective);
  effort_ += result.effort;
  return scores_[point] = result;
}

bool Search::better(const Point& a, const Point& b) {
  const Score first = score(a);
  const Score second = score(b);
  if (first.overspends != second.overspends) return second.overspends;
  if (first.overspends) return first.request_rate < second.request_rate;
  if (first.slow != second.slow) return second.slow;
  return first.merit.beats(second.merit);
}

// Raises the first parameter just enough, which lets the descent slide along the edge of the budget. The time
// between requests is close to linear in it, so the secant method needs few steps; every fourth is a bisection.
Point Search::within_budget(const Point& point) {
  const auto with_first = [&](int first) {
    Point moved = point;
    moved[0] = first;
    return moved;
  };
  const auto spacing = [&](int first) { return 1 / score(with_first(first)).request_rate; };
  if (!score(point).overspends || cut_short_) return point;
  const double wanted = 1 / *system_.objective.max_rate;
  const int beyond = ranges_[0].most + 1;
  int over = point[0];
  int within = beyond;
  for (int step = 1, last = over, next = over + 1 + over / 8; within - over > 1 && !cut_short_; ++step) {
    next = std::clamp(next, over + 1, within - 1);
    const double before = spacing(last);
    const double now = spacing(next);
    (score(with_first(next)).overspends ? over : within) = next;
    const double slope = (now - before) / (next - last);
    const double fallback = within == beyond ? 3.0 * over : (over + within) / 2.0;
    const double guess = step % 4 != 0 && slope > 0 && std::isfinite(slope) ? next + (wanted - now) / slope : fallback;
    last =
        std::exchange(next, static_cast<int>(std::ceil(std::clamp<double>(guess, over, std::max(8.0 * over, wanted)))));
  }
  return with_first(std::min(within, ranges_[0].most));
}

Point Search::descend(Point point, std::vector<int> steps) {
  const std::vector<Point> directions = product(std::vector<std::vector<int>>(point.size(), {0, -1, 1}));
  while (!cut_short_) {
    const Point from = point;
    for (const Point& direction : directions) {
      // Strides double while they pay, which crosses the plateau of a timeout that hardly ever fires.
      for (int stride = 1;; stride *= 2) {
        Point next = point;
        for (std::size_t i = 0; i < next.size(); ++i) {
          next[i] = std::clamp(next[i] + direction[i] * steps[i] * stride, ranges_[i].least, ranges_[i].most);
        }
        next = within_budget(next);
        if (!better(next, point)) break;
        point = next;
      }
    }
    if (point != from) continue;
    if (std::ranges::max(steps) == 1) break;
    for (int& step : steps) step = (step + 2) / 3;
  }
  return point;
}

}  // namespace aoi
