#include "solver/tune.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/error.hpp"
#include "base/limits.hpp"
#include "base/progress.hpp"
#include "solver/exact/evaluation.hpp"
#include "solver/tolerances.hpp"

namespace aoi {
namespace {

// Each parameter is searched as a whole number, and a higher first one means fewer requests.
using Point = std::vector<int>;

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

Assessment assess_exactly(const System& system, const Policy& policy, double to_beat) {
  constexpr double most_settling_cycles = 1000;
  constexpr double overhead = 50;
  Evaluation evaluation(system, policy);
  const Metrics metrics = evaluation.metrics(averages_only);
  Assessment assessment{{metrics.objective, metrics.average_aoi}, metrics.request_rate};
  if (system.objective.allows(metrics.request_rate) && metrics.objective <= to_beat) {
    const double cycle = std::max(time_scale(system), 1 / metrics.request_rate);
    const double spells = system.reverse_loss.spell().value_or(0) + system.forward_loss.spell().value_or(0);
    assessment.slow = evaluation.settling_time() > most_settling_cycles * cycle + spells;
  }
  assessment.effort = evaluation.effort() + overhead;
  return assessment;
}

// A grid as fine as the effort allows, which for a small system is every point, then a descent from its best points.
class Search {
 public:
  Search(const System& system, const PolicyFamily& family, const Assessor& assess)
      : system_(system), family_(family), assess_(assess), most_effort_(system.is_geometric() ? 3e6 : 2e7) {
    const double scale = time_scale(system);
    for (const Parameter& parameter : family.parameters) {
      const auto at = [&](double multiple) {
        if (parameter.kind == Parameter::Kind::chance) return step_of_chance(1 / (multiple * scale));
        return static_cast<int>(std::min<double>(parameter.most, std::ceil(multiple * scale)));
      };
      ranges_.push_back({parameter.least, at(0.5), at(3), at(64)});
    }
  }

  MadePolicy run() {
    Point typical(ranges_.size());
    std::ranges::transform(ranges_, typical.begin(), &Range::typical);
    effort_ = assess_(policy_at(typical), -1).effort;
    const double each = 2 * effort_;
    if (each > most_effort_ / 4) {
      throw LimitError(fmt::format("tuning {} on links this slow would take too long; give its parameters, as in {}",
                                   family_.name, family_.form()));
    }

    constexpr double grid_effort = 3e5;
    const double rungs = std::pow(grid_effort / each, 1 / static_cast<double>(ranges_.size()));
    std::vector<std::vector<int>> axes;
    axes.reserve(ranges_.size());
    for (const Range& range : ranges_) {
      axes.push_back(
          ladder(range.least, range.wide, static_cast<int>(std::clamp(rungs, ranges_.size() == 1 ? 12.0 : 4.0, 96.0))));
    }
    std::vector<Point> grid = product(axes);
    grid.insert(grid.begin(), typical);  // first, in case the work runs out
    for (Point& point : grid) point = within_budget(point);
    std::ranges::sort(grid);
    grid.erase(std::unique(grid.begin(), grid.end()), grid.end());

    // Points that tie within rounding go to the smaller parameters, so the order of the grid matters.
    const auto least = [this](const Point& a, const Point& b) { return better(a, b); };
    Point best = *std::ranges::min_element(grid, least);
    for (int start = 0; start < 4 && !grid.empty() && (start == 0 || effort_ < 3 * grid_effort); ++start) {
      const auto from = std::ranges::min_element(grid, least);
      best = std::min(best, descend(*from, axes), least);
      grid.erase(from);
    }

    MadePolicy made{.policy = policy_at(best)};
    if (cut_short_) {
      made.warnings.push_back(
          fmt::format("the search for the best {} stopped at its work limit; {} is the best that it found",
                      family_.name, made.policy.name()));
    } else if (best[0] == ranges_[0].most) {
      made.warnings.push_back(fmt::format(
          "{} is at the end of the search's range; sending less often may be better still", made.policy.name()));
    }
    return made;
  }

 private:
  struct Range {
    int least, typical, wide, most;
  };

  struct Score : Assessment {
    bool overspends = true;
  };

  Policy policy_at(const Point& point) const {
    std::vector<double> values;
    values.reserve(point.size());
    for (std::size_t i = 0; i < point.size(); ++i) {
      values.push_back(family_.parameters[i].kind == Parameter::Kind::chance ? chance_at(point[i]) : point[i]);
    }
    return family_.make(values);
  }

  Score score(const Point& point) {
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

  bool better(const Point& a, const Point& b) {
    const Score first = score(a);
    const Score second = score(b);
    if (first.overspends != second.overspends) return second.overspends;
    if (first.overspends) return first.request_rate < second.request_rate;
    if (first.slow != second.slow) return second.slow;
    return first.merit.beats(second.merit);
  }

  // Raises the first parameter just enough, which lets the descent slide along the edge of the budget. The time
  // between requests is close to linear in it, so the secant method needs few steps; every fourth is a bisection.
  Point within_budget(Point point) {
    const auto spacing = [&](int first) {
      point[0] = first;
      return 1 / score(point).request_rate;
    };
    if (!score(point).overspends || cut_short_) return point;
    const double wanted = 1 / *system_.objective.max_rate;
    const int beyond = ranges_[0].most + 1;
    int over = point[0];
    int within = beyond;
    for (int step = 1, last = over, next = over + 1 + over / 8; within - over > 1 && !cut_short_; ++step) {
      next = std::clamp(next, over + 1, within - 1);
      const double before = spacing(last);
      const double now = spacing(next);
      (score(point).overspends ? over : within) = next;
      const double slope = (now - before) / (next - last);
      const double fallback = within == beyond ? 3.0 * over : (over + within) / 2.0;
      const double guess =
          step % 4 != 0 && slope > 0 && std::isfinite(slope) ? next + (wanted - now) / slope : fallback;
      last = std::exchange(next,
                           static_cast<int>(std::ceil(std::clamp<double>(guess, over, std::max(8.0 * over, wanted)))));
    }
    point[0] = std::min(within, ranges_[0].most);
    return point;
  }

  Point descend(Point point, const std::vector<std::vector<int>>& axes) {
    std::vector<int> steps;
    for (std::size_t i = 0; i < point.size(); ++i) {
      const auto above = std::upper_bound(axes[i].begin() + 1, axes[i].end() - 1, point[i]);
      steps.push_back((*above - *(above - 1) + 1) / 2);
    }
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

  const System& system_;
  const PolicyFamily& family_;
  const Assessor& assess_;
  double most_effort_;
  std::vector<Range> ranges_;
  std::map<Point, Score> scores_;
  double least_objective_ = INFINITY;  // of the points that keep the budget and settle
  double effort_ = 0;
  bool cut_short_ = false;
};

}  // namespace

double time_scale(const System& system) {
  const Objective& objective = system.objective;
  const double power = objective.penalty.deadline_slots() ? 1 : objective.penalty.parameter();
  double wait = std::pow(2 * objective.request_cost, 1 / (power + 1));
  if (objective.request_cost > 0) wait = std::max<double>(wait, objective.penalty.deadline_slots().value_or(0));
  if (objective.max_rate) wait = std::max(wait, 1 / *objective.max_rate);
  return std::max(system.reverse.mean() + system.forward.mean(), wait);
}

MadePolicy tune(const System& system, const PolicyFamily& family, const Assessor& assess) {
  const Assessor exactly = [&](const Policy& policy, double to_beat) {
    return assess_exactly(system, policy, to_beat);
  };
  return Search(system, family, assess ? assess : exactly).run();
}

}  // namespace aoi
