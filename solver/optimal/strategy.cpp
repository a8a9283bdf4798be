#include "solver/optimal/strategy.hpp"

namespace aoi {

void Strategy::add_row(const Table::Key& key, int ages, const std::function<Choice(int age)>& choice_at, bool usual) {
  keys_.push_back(key);
  std::vector<double>& row = rows_.emplace_back();
  for (int age = 0; age < ages; ++age) {
    const Choice choice = choice_at(age);
    const double send = choice == Choice::send ? 1 : 0;
    if (choice == Choice::unknown || (!row.empty() && row.back() == send)) continue;
    if (!row.empty()) row.resize(age, row.back());
    row.push_back(send);
  }
  if (row.empty()) row.push_back(usual ? 1 : 0);
  widen(static_cast<int>(row.size()));
}

void Strategy::set(int row, int age, double send) {
  rows_[row].resize(ages_, rows_[row].back());
  rows_[row][age] = send;
}

bool Strategy::never_sends() const {
  for (int row = 0; row < rows(); ++row) {
    if (keys_[row].requests + keys_[row].updates == 0 && std::ranges::max(rows_[row]) > 0) return false;
  }
  return true;
}

Table Strategy::to_table() const {
  Table table(form_);
  const bool silent = never_sends();
  const bool resends = std::ranges::any_of(keys_, &Table::Key::requests);
  const int idle_requests = resends ? 0 : form_ == Table::Form::reduced ? 2 : 1;  // the paper's links hold 2
  for (int index = 0; index < rows(); ++index) {
    Table::Key key = keys_[index];
    const std::vector<double>& row = rows_[index];
    const auto size = static_cast<int>(row.size());
    for (int first = 0, last = 0; first < size; first = ++last) {
      while (last + 1 < size && row[last + 1] == row[first]) ++last;
      table.add(key, {first, last + 1 == size ? ages_ - 1 : last, silent ? 0 : row[first]});
    }
    for (key.requests = 1; key.requests <= idle_requests; ++key.requests) table.add(key, {0, ages_ - 1, 0});
  }
  return table;
}

}  // namespace aoi
