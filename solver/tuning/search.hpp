#pragma once

#include <map>
#include <vector>

#include "solver/tune.hpp"

namespace aoi {

// Looks for the best member of a family on one system. The two must outlive it.
class Search {
 public:
  // Each parameter is searched as a whole number, and a higher first one means fewer requests.
  using Point = std::vector<int>;

  Search(const System& system, const PolicyFamily& family, Assessor assess);

  Point busiest() const;  // the member that sends most
  Point typical() const;
  Policy policy_at(const Point& point) const;
  // The point that acts here as `rough` does in slots `factor` times as long.
  Point stretched(const Point& rough, int factor) const;

  // A grid as fine as the effort allows, which for a small system is every point, then a descent from its best points.
  Point over_grid();
  // Or, if no worse, the end of a descent from a timeout of a round trip, or one that never fires. With noise, a coarse
  // grid misses the narrow valley near the first, and the faint slope that leads to the second.
  Point or_from_timeouts(Point best);
  // A descent from a point that is known to within `factor` slots, or from the busiest if that is no worse.
  Point from_guess(const Point& guess, int factor, double most_effort);

  // The share of the busiest member's objective that a point saves. All of it, if that one is not to be recommended.
  double saving(const Point& point);
  // With a warning if a better one may have been missed.
  MadePolicy verdict(const Point& best) const;

  [[noreturn]] void give_up() const;

 private:
  struct Range {
    int least, typical, wide, most;
  };

  struct Score : Assessment {
    bool overspends = true;
  };

  bool is_chance(std::size_t parameter) const { return family_.parameters[parameter].kind == Parameter::Kind::chance; }
  Score score(const Point& point);
  bool better(const Point& a, const Point& b);
  Point within_budget(const Point& point);
  Point descend(Point point, std::vector<int> steps);

  const System& system_;
  const PolicyFamily& family_;
  Assessor assess_;
  double most_effort_;
  std::vector<Range> ranges_;
  std::map<Point, Score> scores_;
  double least_objective_ = INFINITY;  // of the points that keep the budget and settle
  double effort_ = 0;
  bool cut_short_ = false;
};

}  // namespace aoi
