#include "policies/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.hpp"
#include "policies/threshold.hpp"

namespace aoi {
namespace {

template <class Pick>
Table::Key by_column(Table::Key a, const Table::Key& b, Pick pick) {
  for (const Table::KeyField& field : Table::key_fields) a.*field.in_key = pick(a.*field.in_key, b.*field.in_key);
  StateDetail& detail = a.detail;
  for (std::size_t i = 0; i < detail.queued_ages.size(); ++i) {
    detail.queued_ages[i] = static_cast<std::int16_t>(pick(detail.queued_ages[i], b.detail.queued_ages[i]));
  }
  detail.reverse_bad = pick(detail.reverse_bad, b.detail.reverse_bad) != 0;
  detail.forward_bad = pick(detail.forward_bad, b.detail.forward_bad) != 0;
  return a;
}

// Whether the runs idle up to some age and send from it on. `threshold` receives that age, or none for never.
bool is_step(const std::vector<Table::Run>& runs, int youngest, int oldest, std::optional<int>& threshold) {
  int next = youngest;
  for (const Table::Run& run : runs) {
    if (run.last < youngest) continue;
    if (run.first > next || threshold || (run.send != 0 && run.send != 1)) return false;
    if (run.send == 1) threshold = next;
    next = run.last + 1;
  }
  return next > oldest;
}

}  // namespace

Table::Key Table::key_of(Form form, const FullState& state) {
  Key key{.detail = state};
  for (const KeyField& field : key_fields) key.*field.in_key = state.*field.in_state;
  if (form == Form::reduced) {
    key.waiting_age = key.service_age = 0;
    key.detail.queued_ages = {};
  }
  return key;
}

FullState Table::state_of(Form form, const Key& key, int age) {
  FullState state({}, key.detail);
  for (const KeyField& field : key_fields) state.*field.in_state = key.*field.in_key;
  age_column(form).set(state, age);
  return state;
}

const StateColumn& Table::age_column(Form form) { return state_column(form == Form::full ? "aoi" : "newest_age"); }

StateColumns Table::columns(Form form) const {
  StateColumns all = columns_of(form);
  const FullState largest = state_of(form_, largest_, largest_age_);
  for (const StateColumn* column : extra_columns()) {
    if (column->get(largest) > 0) all.push_back(column);
  }
  return all;
}

std::string Table::name_state(const Key& key, int age) const {
  const FullState state = state_of(form_, key, age);
  std::vector<std::string> parts;
  for (const StateColumn* column : columns(form_))
    parts.push_back(fmt::format("{}={}", column->name, column->text(state, "*")));
  return join(parts);
}

void Table::add(const Key& key, Run run) {
  largest_ = by_column(largest_, key, [](int a, int b) { return std::max(a, b); });
  largest_.requests = std::max(largest_.requests, 2);
  largest_.updates = std::max(largest_.updates, 2);
  largest_age_ = std::max(largest_age_, run.last);

  std::vector<Run>& runs = rows_[key];
  auto next = std::ranges::lower_bound(runs, run.first - 1, {}, &Run::last);
  while (next != runs.end() && next->first <= run.last + 1) {
    if (next->send == run.send) {
      run = {std::min(run.first, next->first), std::max(run.last, next->last), run.send};
      next = runs.erase(next);
    } else if (next->last < run.first) {
      ++next;
    } else if (next->first > run.last) {
      break;
    } else {
      throw InputError("two actions for " + name_state(key, std::max(run.first, next->first)));
    }
  }
  runs.insert(next, run);
}

Advice Table::advise(const FullState& state) const {
  Key key = by_column(key_of(form_, state), largest_, [](int a, int b) { return std::min(a, b); });
  for (int place = key.updates - 2; place < std::ssize(key.detail.queued_ages); ++place) {
    if (place >= 0) key.detail.queued_ages[place] = 0;  // a longer queue counts as one of this length
  }
  const int age = std::min(age_of(form_, state), largest_age_);

  if (const auto row = rows_.find(key); row != rows_.end()) {
    const auto run = std::ranges::lower_bound(row->second, age, {}, &Run::last);
    if (run != row->second.end() && run->first <= age) {
      const bool key_moves =
          (key.requests > 0 && key.request_elapsed < largest_.request_elapsed) ||
          (key.updates > 0 &&
           (key.update_elapsed < largest_.update_elapsed || key.service_age < largest_.service_age)) ||
          (key.updates >= 2 && key.waiting_age < largest_.waiting_age) || (key.updates > 2 && form_ == Form::full);
      return {run->send, key_moves ? 1 : run->last == largest_age_ ? Advice::forever : run->last - age + 1};
    }
  }
  throw MissingRow("the table has no row for the reachable state " + name_state(key, age));
}

std::optional<Thresholds> Table::thresholds() const {
  if (!has_every_row()) return std::nullopt;
  Thresholds thresholds;

  for (const auto& [key, runs] : rows_) {
    std::optional<int> threshold;
    const int youngest = key.youngest();
    if (!is_step(runs, std::min(youngest, largest_age_), largest_age_, threshold)) return std::nullopt;
    if (threshold) threshold = std::max(*threshold, youngest);
    if (key.requests == 0 && key.update_elapsed == 0) thresholds[key.updates] = threshold;
    if (threshold != threshold_for(thresholds, key.requests, key.updates)) return std::nullopt;
  }
  return thresholds;
}

bool Table::has_every_row() const {
  const auto keys_of_link = [](int largest_elapsed) { return 1 + 2 * (static_cast<std::size_t>(largest_elapsed) + 1); };
  return form_ == Form::reduced && largest_.requests == 2 && largest_.updates == 2 &&
         largest_.detail == StateDetail() &&
         rows_.size() == keys_of_link(largest_.request_elapsed) * keys_of_link(largest_.update_elapsed);
}

}  // namespace aoi
