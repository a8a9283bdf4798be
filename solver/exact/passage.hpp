#pragma once

#include <vector>

#include "solver/exact/age_sums.hpp"
#include "solver/exact/chain.hpp"
#include "solver/exact/rule_by_age.hpp"
#include "solver/markov/cohort.hpp"

namespace aoi {

// The first passage of one sample: from the slot in which it is made until it is dropped or lost, or a fresher one
// lands. The AoI is d just when a sample made d slots ago is on show, so the share of slots with AoI d is the rate of
// samples that are on show d slots into their passage. That holds for any link and policy, and no state needs an age
// for it.
//
// A state of this absorbing chain is a node of the system's chain with the sample's place: 0 at the sink, 1 in
// service, and so on down the queue.
struct Passage {
  struct Place {
    std::uint32_t node = 0;
    bool on_show = false;
    bool is_newest = false;
    double peaks = 0;  // the chance that it is on show, and that a fresher update lands in this slot
  };

  Graph graph;
  std::vector<Place> places;
  std::vector<double> births;  // by state, per slot
  // The long-run share of slots with some sample in each state, which is that of its node. Empty if not known.
  std::vector<double> occupancy;
};

// `births` is the long-run rate of samples whose slot ends in each node. `shares` may be empty.
Passage first_passage(const Chain& chain, const std::vector<double>& births, const std::vector<double>& shares);

// Follows the samples of a passage from age 0, one age at a time, before any cap.
class AgeStream {
 public:
  // Over the present age and all later ones.
  struct Rest {
    AgeRates rates;
    AgeRates excess;  // the rates, each times the slots by which its age is past the present one
  };

  // A rule makes the choices if the passage is that of a decision process. A sample's own age is newest_age while it
  // is the newest, and the rule must be one whose later choices do not bear on it.
  explicit AgeStream(const Passage& passage, RuleByAge* rule = nullptr);

  std::int64_t age() const { return age_; }
  double alive() const { return alive_; }  // at least the rate of samples that reach the present age; 0 if none does
  std::size_t last_work() const { return last_work_; }

  // Those of the present age, after which the next is the present one.
  AgeRates next();
  // By two linear solves. With a rule, the age must have reached its horizon.
  Rest rest() const;

 private:
  Cohort::ByAction weights(std::uint32_t state) const;
  Graph with_choices_made() const;
  AgeRates rates_of(const std::vector<double>& visits) const;

  const Passage& passage_;
  RuleByAge* rule_;
  Cohort cohort_;
  std::int64_t age_ = 0;
  double alive_ = 0;
  std::size_t last_work_ = 0;
};

}  // namespace aoi
