#include "logs/probes/counter.hpp"

#include <cmath>
#include <map>

namespace aoi {

// Only numbers that have a close neighbour are used, which leaves out a table's total. The direction comes from the
// rows in which neighbours first appear, which works even where the rows of several hosts alternate. Neighbours
// that are many rows apart count for little, since they may be of different cycles or sorted under different labels.
Counter::Counter(const std::vector<std::int64_t>& first_numbers, bool is_icmp) : is_icmp_(is_icmp) {
  std::map<std::int64_t, std::size_t> first_rows;
  for (std::size_t row = 0; row < first_numbers.size(); ++row) first_rows.try_emplace(first_numbers[row], row);
  double rises = 0;
  double falls = 0;
  for (const auto& [number, row] : first_rows) {
    for (auto next = first_rows.upper_bound(number); next != first_rows.end() && next->first - number <= max_misorder;
         ++next) {
      include(number);
      include(next->first);
      const double rows_apart = static_cast<double>(next->second) - static_cast<double>(row);
      (rows_apart > 0 ? rises : falls) += 1 / std::abs(rows_apart);
    }
  }
  counts_down_ = falls > 2 * rises;
  if (!is_icmp) return;
  include(0);
  include(UINT16_MAX);
}

}  // namespace aoi
