#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "experiments/advise/path.hpp"

namespace aoi {

// Finds rules for a path among those whose times have two significant digits. They come in families, each ordered from
// fast to slow: periodic by its period, and retry with a set timeout by its wait.
class RuleSearch {
 public:
  explicit RuleSearch(const Path& path);

  // The least AoI within a rate of requests, if any rule keeps to it.
  std::optional<Prediction> freshest(double max_rate_per_s, bool supported_only) const;
  // The fewest requests of any supported rule that keeps the average AoI within a limit, if any does.
  std::optional<Prediction> cheapest(double max_aoi_ms) const;

  PollingRule stop_and_wait() const { return {timeouts_ms_.front(), 0}; }

 private:
  // The rules of a family are numbered by the steps of their period or wait.
  struct Family {
    std::optional<double> timeout_ms;
    int fastest = 0;
    int slowest = 0;
  };
  using Found = std::optional<Prediction>;

  Prediction predict(const Family& family, int step) const;
  Found last_to_pass(const Family& family, int from, int to, const std::function<bool(const Prediction&)>& passes) const;
  Found best_of_families(const std::function<Found(const Family&)>& find, double Prediction::* cost) const;

  const Path& path_;
  std::vector<double> timeouts_ms_;
};

}  // namespace aoi
