#include "sim/vector/lane_policy.hpp"

#include <algorithm>
#include <span>

#include "policies/table.hpp"
#include "sim/beat.hpp"

namespace aoi {
namespace {

using Shape = LanePolicy::Shape;

constexpr int oldest_in_a_table = 1'000'000;

// A chance that holds from one age or timer value up to the next step's.
struct Step {
  int from;
  FixedChance chance;
};

using Row = std::vector<Step>;

template <class Ask>
Row survey(int first, int last, Ask ask) {
  Row row;
  for (std::int64_t at = std::min(first, last); at <= last;) {
    Step step{row.empty() ? 0 : static_cast<int>(at), LanePolicy::missing};
    try {
      const Advice advice = ask(static_cast<int>(at));
      step.chance = to_fixed(advice.send);
      at += advice.holds_for;
    } catch (const MissingRow&) {
      ++at;  // an error only if a lane gets there
    }
    if (row.empty() || row.back().chance != step.chance) row.push_back(step);
  }
  return row;
}

bool is_silent(const Row& row) { return row.size() == 1 && row[0].chance == 0; }

std::optional<std::uint32_t> threshold_of(const Row& row) {
  if (is_silent(row)) return LanePolicy::no_threshold;
  if (row.back().chance == certain && (row.size() == 1 || (row.size() == 2 && row[0].chance == 0)))
    return row.back().from;
  return std::nullopt;
}

bool is_fraction(FixedChance chance) { return chance > 0 && chance < certain; }

void add_pages(LanePolicy& fitted) {
  const std::size_t ages = std::min<std::size_t>(fitted.oldest + 1, 256);
  std::vector<FixedChance> palette;
  std::vector<LanePolicy::Page> pages((ages + 15) / 16);
  for (std::size_t row = 0; row < fitted.table.size(); ++row) {
    for (std::size_t age = 0; age < ages; ++age) {
      const auto place = std::ranges::find(palette, fitted.table[row][age]) - palette.begin();
      if (place == std::ssize(fitted.palette)) return;
      if (place == std::ssize(palette)) palette.push_back(fitted.table[row][age]);
      pages[age / 16][row / 3][age % 16] |= static_cast<std::uint8_t>(place << 2 * (row % 3));
    }
  }
  std::ranges::copy(palette, fitted.palette.begin());
  fitted.pages = std::move(pages);
}

std::optional<LanePolicy> from_rows(const std::vector<Row>& rows, int oldest, bool at_sink) {
  LanePolicy fitted{.shape = at_sink ? Shape::sink_thresholds : Shape::thresholds};
  if (rows[0].back().chance == 0) fitted.silent_from = rows[0].back().from;

  const auto deciding = std::span(rows).first(at_sink ? 2 : 3);
  if (std::ranges::all_of(deciding, [](const Row& row) { return threshold_of(row).has_value(); }) &&
      std::ranges::all_of(std::span(rows).subspan(deciding.size()), is_silent)) {
    std::ranges::transform(deciding, fitted.thresholds.begin(), [](const Row& row) { return *threshold_of(row); });
    return fitted;
  }

  if (oldest > oldest_in_a_table) return std::nullopt;
  fitted.shape = at_sink ? Shape::sink_table : Shape::table;
  fitted.oldest = oldest;
  for (const Row& row : rows) {
    std::vector<FixedChance>& chances = fitted.table.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      fitted.tosses_coins = fitted.tosses_coins || is_fraction(row[i].chance);
      chances.resize(i + 1 < row.size() ? row[i + 1].from : oldest + 1, row[i].chance);
    }
  }
  add_pages(fitted);
  return fitted;
}

std::optional<LanePolicy> from_timer_alone(const Policy& policy) {
  const Timer& timer = policy.memory().timer;
  const Row row = survey(0, timer.start + timer.period - 1, [&](int now) { return advice_at(policy, now); });
  if (row.size() == 1) {
    return LanePolicy{.tosses_coins = is_fraction(row[0].chance),
                      .chance = row[0].chance,
                      .silent_from = row[0].chance == 0 ? 0 : LanePolicy::no_threshold};
  }
  if (!keeps_a_beat(policy)) return std::nullopt;
  return LanePolicy{.shape = Shape::beat, .timer = timer};
}

bool lanes_know(const Queue& queue) {
  switch (queue.kind()) {
    case Queue::Kind::latest:
    case Queue::Kind::none:
    case Queue::Kind::fifo:
    case Queue::Kind::preempt: return queue.places() <= 1;
    case Queue::Kind::parallel:
    case Queue::Kind::pipe: break;
  }
  return false;
}

}  // namespace

bool vector_engine_accepts(const System& system) {
  const auto fits = [](const Link& delay, const Queue& queue, const Loss& loss) {
    return delay.pmf().size() <= LinkOdds::longest_delay && lanes_know(queue) && !loss.comes_in_bursts();
  };
  return fits(system.reverse, system.reverse_queue, system.reverse_loss) &&
         fits(system.forward, system.forward_queue, system.forward_loss);
}

std::optional<std::string_view> what_lanes_lack(const Memory& memory) {
  if (memory.timer.restarts_on_answer) return "the numbers of requests";
  if (memory.link_conditions) return "the links' conditions";
  if (memory.older_ages > 0) return "other ages than the newest";
  if (memory.request_elapsed > 0 || memory.update_elapsed > 0) return "the servers' elapsed times";
  return std::nullopt;
}

std::optional<LanePolicy> fit_to_lanes(const System& system, const Policy& policy) {
  const Memory& memory = policy.memory();
  if (!vector_engine_accepts(system) || what_lanes_lack(memory)) return std::nullopt;
  if (goes_by_timer_alone(policy)) return from_timer_alone(policy);
  if (memory.timer.runs()) return std::nullopt;

  const int oldest = std::min(memory.newest_age, system.cap.value_or(INT32_MAX));
  std::vector<Row> rows;
  if (policy.sees() == Sees::sink) {
    for (int unanswered = 0; unanswered <= SinkView::most_unanswered; ++unanswered) {
      rows.push_back(survey(1, unanswered == 0 ? oldest : 0, [&](int aoi) {
        return policy.advise(SinkView{aoi, unanswered});
      }));
    }
    return from_rows(rows, oldest, true);
  }
  for (int requests = 0; requests <= 2; ++requests) {
    for (int updates = 0; updates <= 2; ++updates) {
      const int youngest = Table::Key{.requests = requests, .updates = updates}.youngest();
      rows.push_back(survey(youngest, oldest, [&](int age) {
        return policy.advise(FullView{{age, requests, updates, updates == 2 ? age : 0, updates > 0 ? age : 0}});
      }));
    }
  }
  return from_rows(rows, oldest, false);
}

}  // namespace aoi
