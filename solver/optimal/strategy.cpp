#include "solver/optimal/strategy.hpp"

namespace aoi {

Strategy::Strategy(Modes modes, const std::vector<Choice>& choices, std::optional<int> max_in_flight)
    : modes_(modes), rows_(modes.count()) {
  const std::size_t stride = modes.count();
  int widest = 2;  // the AoI starts at 1
  for (int mode = 0; mode < modes.count(); ++mode) {
    std::vector<double>& row = rows_[mode];
    for (std::size_t age = 0; age < choices.size() / stride; ++age) {
      const Choice choice = choices[age * stride + mode];
      const double send = choice == Choice::send ? 1 : 0;
      if (choice == Choice::unknown || (!row.empty() && row.back() == send)) continue;
      if (!row.empty()) row.resize(age, row.back());
      row.push_back(send);
    }
    if (row.empty()) row.push_back(modes.may_send(mode, max_in_flight) ? 1 : 0);
    widest = std::max(widest, static_cast<int>(row.size()));
  }
  widen(widest);
}

void Strategy::widen(int ages) {
  for (std::vector<double>& row : rows_) row.resize(std::max<std::size_t>(ages, row.size()), row.back());
}

bool Strategy::never_sends() const { return std::ranges::max(rows_.front()) == 0; }

Table Strategy::to_table() const {
  Table table;
  const bool silent = never_sends();
  for (int mode = 0; mode < modes_.count(); ++mode) {
    Table::Key key{.updates = modes_.updates(mode), .update_elapsed = modes_.elapsed(mode)};
    const std::vector<double>& row = rows_[mode];
    for (int first = 0, last = 0; first < ages(); first = ++last) {
      while (last + 1 < ages() && row[last + 1] == row[first]) ++last;
      table.add(key, {first, last, silent ? 0 : row[first]});
    }
    for (key.requests = 1; key.requests <= 2; ++key.requests) table.add(key, {0, ages() - 1, 0});
  }
  return table;
}

}  // namespace aoi
