#include "logs/probes/missing_zeros.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "base/words.hpp"

namespace aoi {

void MissingZeros::add(std::size_t index, const RunNumbers& numbers) {
  const ProbeRun& run = log_.runs[index];
  const auto& [listed, answered] = numbers;
  if (listed.is_empty()) return;
  const int bits = std::countr_zero(static_cast<std::uint64_t>(counter_.period()));
  const std::int64_t start = std::max(run.first, listed.lowest());
  const std::int64_t end = std::min(run.first + run.probes, listed.highest());
  const std::int64_t before = zeros_;
  for (std::int64_t zero = ((start >> bits) + 1) << bits; zero < end; zero += counter_.period()) {
    if (listed.contains(zero)) continue;
    ++zeros_;
    beside_rows_ += listed.contains(zero - 1) || listed.contains(zero + 1);
    between_replies_ += answered.contains(zero - 1) && answered.contains(zero + 1);
  }
  if (zeros_ > before) runs_.push_back({index, bits, zeros_ - before});
}

// One 0 may go missing by chance, as other numbers do, but hardly each of several, or 0 alone.
void MissingZeros::settle() {
  if (zeros_ == 0) return;
  const std::int64_t others = log_.unlisted_numbers - zeros_;
  const bool is_skipped = !counter_.has_zero() && (beside_rows_ > 1 || others == 0);
  if (is_skipped) leave_out();
  const bool is_clear = counter_.has_zero() ? zeros_ <= std::max<std::int64_t>(others, 1) : beside_rows_ > 1;
  if (is_clear) return;
  log_.warnings.push_back(
      fmt::format("the probes' numbers wrap without a 0, which may have been lost or never sent; it is counted as "
                  "lost at {} of {}",
                  is_skipped ? 0 : zeros_, counted(zeros_, "such wrap")));
}

void MissingZeros::leave_out() {
  for (const auto& [index, bits, zeros] : runs_) {
    ProbeRun& run = log_.runs[index];
    const std::int64_t unsent = std::clamp<std::int64_t>(run.lost - run.lost_by_summary, 0, zeros);
    run.skips_zero_of_bits = bits;
    run.probes -= unsent;
    run.lost -= unsent;
    log_.lost -= unsent;
  }
  log_.outages -= between_replies_;
  log_.unlisted_numbers -= zeros_;
  log_.skipped_zeros = zeros_;
}

}  // namespace aoi
