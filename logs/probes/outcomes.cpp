#include "logs/probes/outcomes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/numbers.hpp"
#include "base/words.hpp"
#include "logs/field_names.hpp"
#include "logs/probes/counts.hpp"
#include "logs/reading.hpp"

// Decides what became of a probe from the fields beside its delay. Each column is classified once, by its name and its
// first values, as a flag, a status, a code or a message. A probe has failed if any of them says so.
namespace aoi {
namespace {

// pandas writes whole numbers with a point in a column that has gaps.
bool is_one(std::string_view cell) { return cell == "1" || cell == "1.0"; }
bool is_no(std::string_view cell) {
  return is_listed(lowercase(cell), "0 0.0 false no n") || (cell.starts_with("0x") && to_count(cell) == 0);
}

bool is_yes(std::string_view cell) {
  const std::string lower = lowercase(cell);
  return is_one(cell) || is_listed(lower, "yes y") || lower.starts_with("true");  // irtt has true_up and true_down
}

// Whether a failure flag is set. Any error message sets it, but a percentage does so only at 100.
bool is_set(std::string_view cell) {
  if (cell.ends_with('%')) return to_number(trim(cell.substr(0, cell.size() - 1))) == 100;
  const std::string lower = lowercase(cell);
  const bool is_all_clear = is_listed(lower, "ok success nil <nil> noerror no_error") || lower.starts_with("no error");
  return !is_all_clear &&
         (is_yes(cell) || tells_of_failure(cell) || !(is_no(cell) || is_missing(cell) || to_number(cell)));
}

// Whether the column holds flags, and not a count that has passed 1 or a constant setting such as a timeout of 1 s.
bool holds_flags(const Column& column, const Column& delay) {
  const auto is_flag = [](const std::string& cell) { return is_yes(cell) || is_no(cell) || !to_number(cell); };
  return std::ranges::all_of(column.cells, is_flag) &&
         (column.cells.size() < std::max<std::size_t>(3, delay.cells.size()) ||
          !std::ranges::all_of(column.cells, is_one));
}

// Whether the name is that of a share of lost packets, and not of a signal's path loss.
bool names_a_loss_share(std::string_view name) {
  const Words words = words_of(name.substr(name.rfind('.') + 1));
  return has_any(words, "loss lost packetloss") && std::ranges::all_of(words, [](const std::string& word) {
           return is_listed(word,
                            "loss lost packetloss packet packets pkt ping icmp pct perc percent percentage rate ratio");
         });
}

// The codes from 11001 are Windows' own for what became of a probe.
bool is_failed_status(std::string_view cell) {
  const std::optional<double> code = to_number(cell);
  return code ? *code > 11'000 && *code <= 11'050 : tells_of_failure(cell) || lowercase(cell) == "false";
}

// curl writes 000 where no answer came.
bool is_failed_http_code(std::string_view cell) {
  const std::optional<double> code = to_number(cell);
  return code && (*code == 0 || *code >= 400);
}

bool is_failed_exit_code(std::string_view cell) { return to_number(cell).value_or(0) != 0; }

}  // namespace

bool Outcomes::consider(std::size_t index) {
  const Column& column = records_.columns()[index];
  const Words words = words_of(column.name);
  const std::string last = words.empty() ? "" : words.back();
  const Column& delay = records_.columns()[delay_];
  const auto has_code = [&](double code) { return std::ranges::count(numbers_in(column), code) > 0; };
  const auto failures = [&] { return std::ranges::count_if(column.cells, tells_of_failure); };

  if (names_a_loss_share(column.name)) loss_shares_.push_back({.column = index});
  if (is_listed(last, "dup duplicate") && holds_flags(column, delay)) {
    duplicate_flags_.push_back(index);
  } else if (is_listed(last, "success successful succeeded ok reachable alive up received replied answered") &&
             (holds_flags(column, delay) || is_constant(column.cells))) {
    success_flags_.push_back(index);
  } else if (is_listed(last, "lost loss timeout timedout out failed error err errors dropped") &&
             holds_flags(column, delay)) {
    failure_flags_.push_back({.column = index, .may_be_a_count = std::ranges::is_sorted(column.cells)});
  } else if (has_any(words, "status statuscode code http") && (has_code(200) || has_code(204))) {
    http_codes_.push_back(index);
  } else if (has_any(words, "exit exitcode rc returncode errno") && has_code(0)) {
    exit_codes_.push_back(index);
  } else if (has_any(words, "status statuscode state result outcome type") && !has_any(words, "resolution")) {
    statuses_.push_back(index);
  } else if (is_listed(last, "msg message note notes comment remark reason event info detail details") &&
             failures() < std::ssize(delay.cells)) {
    messages_.push_back(index);
  } else {
    return names_a_loss_share(column.name);
  }
  return true;
}

bool Outcomes::is_total_loss(LossShare& share) const {
  const std::string_view cell = records_.cell(share.column);
  const std::optional<Numeral> numeral = cell == "0" ? std::nullopt : to_numeral(cell.substr(0, cell.find('%')));
  const double percent = numeral ? to_number(numeral->plain).value_or(0) : 0;
  if (percent != 100) share.last_other = percent;
  return percent == 100 && share.last_other != 99;
}

bool Outcomes::is_raised(FailureFlag& flag, std::optional<double> delay_ms) {
  constexpr double timeout_ratio = 4;  // A time this many times the longest reply is taken for a timeout.
  const std::string_view cell = records_.cell(flag.column);
  // pandas writes every key, so without a delay a 1.0 is a quantity, such as a timeout in seconds.
  const bool is_quantity = cell == "1.0" && records_.cell(delay_).empty();
  const bool is_set_now = !cell.empty() && !is_quantity && is_set(cell);
  if (std::exchange(flag.was_set, is_set_now) && !is_set_now) flag.may_be_a_count = false;
  const bool looks_answered = delay_ms > 0 && delay_ms < timeout_ratio * longest_ms_;
  if (!is_one(cell) || !flag.may_be_a_count || !looks_answered) return is_set_now;
  if (!std::exchange(flag.is_doubted, true)) {
    warnings_.push_back(fmt::format(
        "the column {} is 1 beside an ordinary delay (row {}), so it is taken for a count of the losses so far",
        label(records_, flag.column), records_.row()));
  }
  return false;
}

template <class Holds>
std::optional<std::size_t> Outcomes::find(const Columns& columns, Holds holds) const {
  const auto found = std::ranges::find_if(
      columns, [&](std::size_t column) { return !records_.cell(column).empty() && holds(records_.cell(column)); });
  return found == columns.end() ? std::nullopt : std::optional(*found);
}

std::optional<std::size_t> Outcomes::find_failure(std::optional<double> delay_ms) {
  std::optional<std::size_t> failed;
  // Flags and shares follow their columns from row to row, so each must see every record.
  for (FailureFlag& flag : failure_flags_) {
    if (is_raised(flag, delay_ms)) failed = flag.column;
  }
  for (LossShare& share : loss_shares_) {
    if (is_total_loss(share)) failed = share.column;
  }
  const auto is_new_failure = [&](std::string_view cell) { return cell != answered_status_ && is_failed_status(cell); };
  if (!failed) failed = find(success_flags_, is_no);
  if (!failed) failed = find(statuses_, is_new_failure);
  if (!failed) failed = find(http_codes_, is_failed_http_code);
  if (!failed) failed = find(exit_codes_, is_failed_exit_code);
  return failed ? failed : find(messages_, tells_of_failure);
}

std::string Outcomes::overruling() const {
  return overruling_ ? fmt::format(", except where column {} tells of a failure", label(records_, *overruling_)) : "";
}

Outcome Outcomes::of_record(std::optional<double> delay_ms) {
  const std::string_view status = statuses_.empty() ? "" : records_.cell(statuses_.front());
  if (status == "warm-up") return Outcome::warm_up;
  if (status == "duplicate" || find(duplicate_flags_, is_yes)) return Outcome::duplicate;
  if (const std::optional<std::size_t> column = find_failure(delay_ms)) {
    if (delay_ms > 0 && !overruling_) overruling_ = column;
    return Outcome::failed;
  }
  // A delay of 0 is a failure if its status differs from that of the replies, which works in any language.
  if (delay_ms == 0) return !answered_status_.empty() && status != answered_status_ ? Outcome::failed : Outcome::plain;
  if (delay_ms) answered_status_ = status;
  longest_ms_ = std::max(longest_ms_, delay_ms.value_or(0));
  return Outcome::plain;
}

}  // namespace aoi
