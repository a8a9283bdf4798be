#include "solver/optimal/one_age.hpp"

#include <utility>

#include "base/progress.hpp"
#include "solver/markov/linear_algebra.hpp"
#include "solver/optimal/reduced_model.hpp"
#include "solver/optimal/stencil.hpp"
#include "solver/tolerances.hpp"

namespace aoi {
namespace {

constexpr int most_iterations = 200;
constexpr double rough_tolerance = 1e-3;

// A cycle runs from one sample's arrival to the next, and starts in one of a few modes: the entries. The unknowns are
// the entries' relative values and the gain. One backward pass over the ages finds the best cycle for the present
// guess, and one small linear system gives the next guess.
class PolicyIteration {
 public:
  PolicyIteration(const System& system, const ReducedModel& model, std::optional<int> max_in_flight)
      : model_(model),
        modes_(model.modes()),
        max_in_flight_(max_in_flight),
        request_cost_(system.objective.request_cost),
        request_time_(system.reverse.mean()),
        landed_values_(model.horizon() + 1),
        choices_(static_cast<std::size_t>(model.horizon() + 1) * modes_.count()) {
    find_entries();
    entry_values_.resize(entries_.size());
    for (int mode = 0; mode < modes_.count(); ++mode) {
      may_send_.push_back(modes_.may_send(mode, max_in_flight));
      auto& arrivals = arrivals_.emplace_back();
      for (std::size_t entry = 0; entry < entries_.size(); ++entry) {
        if (const double chance = model.after_sending(mode)[entries_[entry]]; chance > 0)
          arrivals.emplace_back(entry, chance);
      }
    }
  }

  Optimum run() {
    // The oldest ages hardly matter, so the first rough steps leave most of them out.
    if (model_.horizon() > std::max(1000, 10 * modes_.count())) {
      iterate(model_.horizon() / 6, rough_tolerance);
      update_guess();
    }
    const bool settled = iterate(model_.horizon(), tolerance::rounding / 10 + rounding_of_a_pass() / 4);

    // The pass makes the empty system send in the end. Under a bounded penalty, silence may be better still.
    const double silence = model_.penalty(model_.horizon());
    if (gain_ >= silence * (1 - tolerance::rounding)) {
      for (std::size_t i = 0; i < choices_.size(); i += modes_.count()) choices_[i] = Choice::idle;
    }
    forget_impossible_states();
    Strategy strategy;
    for (int mode = 0; mode < modes_.count(); ++mode) {
      const auto choice_at = [&](int age) { return choices_[place(age, mode)]; };
      strategy.add_row({.updates = modes_.updates(mode), .update_elapsed = modes_.elapsed(mode)}, model_.horizon() + 1,
                       choice_at, may_send_[mode]);
    }
    const double value = std::min(gain_, silence);
    return {.strategy = std::move(strategy),
            .value = value,
            .lower_bound = std::min(lower_bound(), silence),
            .states = static_cast<std::int64_t>(choices_.size()),
            .iterations = passes_,
            .converged = settled};
  }

 private:
  // How the wait in a state with at most one update ends: with a request in this mode, or else in the empty one.
  struct Wait {
    int mode = 0;
    double chance = 0;
    double slots = 0;
  };

  struct Layer {
    std::vector<double> values;
    std::vector<Wait> waits;
  };

  // How a cycle ends: the chance of each entry, then the expected number of slots until then.
  std::size_t end_width() const { return entries_.size() + 1; }

  double rounding_of_a_pass() const { return tolerance::last_digit * model_.horizon(); }

  // Until the gain is right to this share, or only rounding is left. Returns whether it got there.
  bool iterate(int oldest_age, double share) {
    double last_error = INFINITY;
    for (int round = 0; round < most_iterations; ++round) {
      const bool changed = pass(oldest_age);
      const double error = error_in_gain();
      const bool stuck = error >= last_error / 2 && (!changed || error <= tolerance::tie * gain_);
      if (error <= share * gain_ || stuck) return true;
      if (round > 3 && error >= last_error / 4 && modes_.fresh_service() > 1) {
        improve_entries_in_turn(oldest_age);
        pass(oldest_age);
      }
      last_error = error;
      update_guess();
    }
    return false;
  }

  double error_in_gain() const {
    double most = 0;
    for (std::size_t i = 0; i < entries_.size(); ++i)
      most = std::max(most, std::abs(residuals_[i]) / entry_ends_[(i + 1) * end_width() - 1]);
    return most;
  }

  // No cycle of any policy beats that of a pass, and none is shorter than a request's service. Where cycles are far
  // longer, that magnifies the rounding, and one more pass at a slightly lower gain proves more.
  double lower_bound() {
    const auto proven = [this] { return gain_ + std::min(0.0, std::ranges::min(residuals_)) / request_time_; };
    const double bound = proven();
    if (bound >= gain_ * (1 - tolerance::optimum / 5)) return bound;
    gain_ -= 2 * error_in_gain() + (tolerance::tie + rounding_of_a_pass()) * gain_;
    pass(model_.horizon());
    return std::max(bound, proven());
  }

  void find_entries() {
    reachable_.resize(modes_.count());
    std::vector<bool> is_entry(modes_.count());
    for (std::vector<int> open{0}; !open.empty();) {
      const int mode = open.back();
      open.pop_back();
      if (reachable_[mode]) continue;
      reachable_[mode] = true;
      for (const auto& move : model_.waiting(mode)) open.push_back(move.to);
      for (int to = 0; to < modes_.count() && modes_.may_send(mode, max_in_flight_); ++to) {
        if (model_.after_sending(mode)[to] == 0 || is_entry[to]) continue;
        is_entry[to] = true;
        entries_.push_back(to);
        open.push_back(to);
      }
    }
  }

  double value_after_sending(int mode) const {
    double value = request_cost_ - gain_ * request_time_;
    for (const auto& [entry, chance] : arrivals_[mode]) value += chance * entry_values_[entry];
    return value;
  }

  // While one update is in a long service, each entry with two leads to a later one, and a pass would carry an
  // improvement back by just one of them. This Gauss-Seidel sweep carries it all the way. It must follow a pass at
  // the same guess: then it only lowers values, and the next policy is still no worse than the last.
  void improve_entries_in_turn(int oldest_age) {
    std::vector<double> values(oldest_age + 1);  // by age, in the mode before
    for (int mode = modes_.fresh_service() + 1; mode < modes_.count(); ++mode) {
      const double after_send = may_send_[mode] ? value_after_sending(mode) : INFINITY;
      for (int age = 0; age <= std::min(modes_.elapsed(mode), oldest_age); ++age) {
        double if_idle = -gain_;
        for (const auto& move : model_.waiting(mode)) {
          const std::vector<double>& next = move.to == modes_.fresh_service() ? landed_values_ : values;
          if_idle += move.chance * next[std::min(age + 1, oldest_age)];
        }
        values[age] = std::min(if_idle, model_.sending_cost(age, mode) + after_send);
      }
      const auto entry = std::ranges::find(entries_, mode);
      if (entry != entries_.end()) entry_values_[entry - entries_.begin()] = values[0];
    }
  }

  // Returns whether any choice changed.
  bool pass(int oldest_age) {
    ++passes_;
    bool changed = false;
    const int count = modes_.count();
    std::vector<double> after_send(count);
    for (int mode = 0; mode < count; ++mode) after_send[mode] = value_after_sending(mode);

    Layer now{std::vector<double>(count), std::vector<Wait>(modes_.fresh_service() + 1)};
    Layer older = now;
    std::vector<Wait> after_landing;  // by age, youngest last, as far back as a wait with two updates can last
    for (int age = oldest_age; age >= 0; --age) {
      if (age % (1 + 4096 / count) == 0) checkpoint("improving the policy");
      std::swap(now, older);
      const bool oldest = age == oldest_age;
      const Layer& next = oldest ? now : older;  // the order of the modes makes this sound
      const double bare = model_.penalty(age + 1);
      bool waits_with_two = false;
      for (int mode = 0; mode < count; ++mode) {
        double if_idle = -gain_;
        double leaving = 0;
        for (const auto& move : model_.waiting(mode)) {
          if (oldest && move.to == mode) continue;
          if_idle += move.chance * (next.values[move.to] + (move.to == 0 ? bare : 0));
          leaving += move.chance;
        }
        if (oldest) if_idle /= leaving;
        const double if_sent = model_.sending_cost(age, mode) + after_send[mode];
        const bool send = may_send_[mode] && (leaving == 0 || sending_wins(if_sent, if_idle, gain_));
        const Choice choice = send ? Choice::send : Choice::idle;
        changed = std::exchange(choices_[place(age, mode)], choice) != choice || changed;
        now.values[mode] = send ? if_sent : may_send_[mode] ? std::min(if_sent, if_idle) : if_idle;
        if (mode <= modes_.fresh_service()) {
          now.waits[mode] = send ? Wait{mode, 1, 0} : wait_in(mode, next.waits, oldest ? leaving : 0);
        } else {
          waits_with_two = waits_with_two || !send;
        }
      }
      landed_values_[age] = now.values[modes_.fresh_service()];
      if (!waits_with_two) after_landing.clear();
      if (waits_with_two) after_landing.push_back(next.waits.back());
    }

    residuals_.clear();
    entry_ends_.assign(entries_.size() * end_width(), 0);
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      residuals_.push_back(now.values[entries_[i]] - entry_values_[i]);
      double* end = &entry_ends_[i * end_width()];
      end[entries_.size()] = request_time_;
      if (entries_[i] <= modes_.fresh_service()) {
        add_wait(now.waits[entries_[i]], 1, end);
      } else {
        add_wait_with_two(entries_[i], oldest_age, after_landing, end);
      }
    }
    return changed;
  }

  std::size_t place(int age, int mode) const { return static_cast<std::size_t>(age) * modes_.count() + mode; }

  // `leaving` is above 0 only at the horizon, where the wait lasts until the mode changes.
  Wait wait_in(int mode, const std::vector<Wait>& next, double leaving) const {
    const double stay = leaving > 0 ? 1 / leaving : 1;
    Wait wait{.slots = stay};
    for (const auto& move : model_.waiting(mode)) {
      if (leaving > 0 && move.to == mode) continue;
      wait.slots += stay * move.chance * next[move.to].slots;
      if (move.to != 0) wait = {next[move.to].mode, stay * move.chance * next[move.to].chance, wait.slots};
    }
    return wait;
  }

  void add_wait(const Wait& wait, double weight, double* end) const {
    end[entries_.size()] += weight * wait.slots;
    for (const auto& [entry, chance] : arrivals_[wait.mode]) end[entry] += weight * wait.chance * chance;
    for (const auto& [entry, chance] : arrivals_[0]) end[entry] += weight * (1 - wait.chance) * chance;
  }

  // Until an update lands there is just one path, so it is followed forwards.
  void add_wait_with_two(int mode, int oldest_age, const std::vector<Wait>& after_landing, double* end) const {
    constexpr double negligible = 1e-30;
    double weight = 1;
    for (int age = 0; weight > negligible; age = std::min(age + 1, oldest_age)) {
      if (choices_[place(age, mode)] == Choice::send) return add_wait({mode, 1, 0}, weight, end);
      double lands = 0;
      ReducedModel::Move onward{mode, 0};
      for (const auto& move : model_.waiting(mode)) {
        if (move.to <= modes_.fresh_service()) {
          lands = move.chance;
        } else {
          onward = move;
        }
      }
      const bool stays_until_then = age == oldest_age && onward.to == mode;
      if (stays_until_then) weight /= lands;
      end[entries_.size()] += weight;
      add_wait(after_landing[after_landing.size() - 1 - age], weight * lands, end);
      weight *= stays_until_then ? 0 : onward.chance;
      mode = onward.to;
    }
  }

  // Newton's step, with the first entry's value held at 0 and the gain as the unknown in its place. With several
  // closed classes, as fixed delays give, the plain system is singular. The small term on the diagonal leaves the
  // solution where it is, and makes the worse classes look very costly, so that the next pass steers away from them.
  void update_guess() {
    constexpr double ridge = 1e-9;
    const std::size_t size = entries_.size();
    std::vector<double> matrix(size * size);
    for (std::size_t row = 0; row < size; ++row) {
      const double* end = &entry_ends_[row * end_width()];
      for (std::size_t column = 1; column < size; ++column)
        matrix[row * size + column] = (row == column ? 1 + ridge : 0) - end[column];
      matrix[row * size] = end[size];
    }
    const std::vector<double> step = solve_dense(matrix, residuals_);
    gain_ += step[0];
    for (std::size_t i = 1; i < size; ++i) entry_values_[i] += step[i];
  }

  // Choices in states that cannot occur would only clutter the table.
  void forget_impossible_states() {
    const int longest = modes_.elapsed(1) + 1;  // 1 for a geometric link, whose packets can have any age
    for (int mode = 0; mode < modes_.count(); ++mode) {
      const int updates = modes_.updates(mode);
      const int elapsed = modes_.elapsed(mode);
      const int youngest = std::min(model_.horizon(), updates == 0 ? 1 : updates == 1 ? elapsed : 0);
      const int oldest = longest == 1 || updates == 0 ? model_.horizon() : updates == 1 ? elapsed + longest : elapsed;
      for (int age = 0; age <= model_.horizon(); ++age) {
        if (reachable_[mode] && age >= youngest && age <= oldest) continue;
        choices_[place(age, mode)] = Choice::unknown;
      }
    }
  }

  const ReducedModel& model_;
  Modes modes_;
  std::optional<int> max_in_flight_;
  double request_cost_;
  double request_time_;
  std::vector<std::uint8_t> may_send_;
  std::vector<bool> reachable_;
  std::vector<int> entries_;
  // By the mode of sending: entries and their chances.
  std::vector<std::vector<std::pair<std::size_t, double>>> arrivals_;

  int passes_ = 0;
  double gain_ = 0;
  std::vector<double> entry_values_;
  std::vector<double> landed_values_;  // by age: those of the last pass with one update, just begun
  std::vector<Choice> choices_;
  std::vector<double> residuals_;   // by entry: the best cycle's value, less the guess
  std::vector<double> entry_ends_;  // by entry
};

// After a request is sent, ages grow by more than this only with a weight below the last digit.
double ages_after_sending(const System& system) {
  const Penalty& penalty = system.objective.penalty;
  const double decay = 36 + 4 * (penalty.kind() == Penalty::Kind::power ? penalty.parameter() : 1);
  double bounded = 4;
  double unbounded = 0;
  for (const Link* link : {&system.reverse, &system.forward}) {
    bounded += (link == &system.forward ? 3 : 1) * static_cast<double>(link->pmf().size());
    if (link->is_geometric() && link->rate() < 1) unbounded = std::max(unbounded, -decay / std::log1p(-link->rate()));
  }
  return std::ceil(bounded + unbounded);
}

}  // namespace

bool one_age_accepts(const System& system, std::optional<int> max_in_flight) {
  return !system.loses() && (max_in_flight == 1 || (!resending_matters(system) && system.forward_queue == Queue()));
}

Optimum optimise_one_age(const System& system, std::optional<int> max_in_flight) {
  const Objective& objective = system.objective;
  const double cap = system.cap.value_or(INT32_MAX);
  if (const auto deadline = objective.penalty.deadline_slots()) {
    const ReducedModel model(system, std::min<double>(cap, *deadline + 1));  // all older ages cost the same
    return PolicyIteration(system, model, max_in_flight).run();
  }

  // The horizon must leave room for the longest wait that the policy chooses, and for all that can follow it.
  const double power = objective.penalty.parameter();
  const double wait_for_cost = std::pow(objective.request_cost * (power + 1) / power, 1 / (power + 1));
  for (double wait = std::ceil(2 * (system.reverse.mean() + system.forward.mean()) + 1.1 * wait_for_cost);; wait *= 2) {
    const ReducedModel model(system, std::min(cap, wait + ages_after_sending(system)));
    Optimum optimum = PolicyIteration(system, model, max_in_flight).run();
    if (model.horizon() == cap || optimum.strategy.at(0, static_cast<int>(wait)) == 1) return optimum;
  }
}

}  // namespace aoi
