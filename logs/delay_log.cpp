#include "logs/delay_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "base/words.hpp"
#include "logs/probes/delay_checks.hpp"
#include "logs/probes/find_delays.hpp"
#include "logs/probes/hosts.hpp"
#include "logs/probes/overdue_replies.hpp"
#include "logs/probes/pooling_guard.hpp"
#include "logs/probes/probe_fields.hpp"
#include "logs/probes/shared_channel.hpp"
#include "logs/probes/siblings.hpp"
#include "logs/selection.hpp"

// Turns a log's records into probes, in one pass. The first rows show which fields hold the delay, the host, the
// sequence number and the outcome. Each record then goes to its host as a heading, a summary, a reply or a failure, or
// is counted as skipped. Replies are passed on at once and not kept, so memory grows only by a few bits for each.
namespace aoi {
namespace {

using Kind = Records::Kind;

class ProbeReader {
 public:
  ProbeReader(const Selection& selection, const FitOptions& options, ReplySink replies, ProbeSink probes)
      : records_(selection.records()),
        reply_sink_(std::move(replies)),
        probe_sink_(std::move(probes)),
        initial_columns_(records_.columns().size()),
        delays_(find_delays(records_, options, log_.warnings)),
        fields_(selection, delays_.first().index(), options, options.host || probe_sink_, log_.warnings),
        counter_(fields_.first_sequences(), records_.lists_icmp_replies()),
        numbering_warnings_(records_, log_.warnings),
        zeros_(counter_, log_),
        hosts_(records_, options.host, RunBuilder(counter_, numbering_warnings_, zeros_, log_)),
        guard_(records_, [&](std::size_t column) { return fields_.is_free(column) && !delays_.reads(column); }),
        pools_(options.fields.pools) {
    if (probe_sink_) find_ages(options);
    // Ping and its kin print a line when the reply comes.
    if (is_listed(records_.program(), "ping fping")) log_.stamped_at = StampedAt::reply;
    if (delays_.first().times() && !options.fields.time_column) log_.stamped_at = StampedAt::sending;
  }

  void take_record() {
    fields_.take_new_columns();
    delays_.first().refuse_another_unit();
    if (records_.kind() == Kind::damaged) return skip("not understood");
    if (records_.kind() == Kind::sentence || records_.kind() == Kind::remark) {
      if (Hosts::Host* host = hosts_.find(""))
        host->runs.add_unknown_line(records_.row(), records_.kind() == Kind::sentence);
    } else if (records_.kind() == Kind::failure) {
      hosts_.add_failure("", {}, /*has_delay=*/false);
    } else if (records_.kind() == Kind::heading) {
      if (Hosts::Host* host = hosts_.find(fields_.hosts().host())) host->runs.end_run(/*at_heading=*/true);
    } else if (const std::optional<RunSummary> summary = fields_.summaries().read(delays_.first().unit())) {
      if (Hosts::Host* host = hosts_.find(fields_.hosts().host())) host->runs.add_summary(*summary);
    } else if (fields_.strays().is_total()) {
      skip("with a total or a title");
    } else if (records_.owns(delays_.first().index())) {
      take_probe();
    }
  }

  DelayLog finish() {
    hosts_.end_runs();
    zeros_.settle();
    numbering_warnings_.finish(log_.unlisted_numbers);
    const std::vector<ProbeGroup> hosts = hosts_.finish();
    check_pooling(hosts);
    fields_.hosts().warn_of_unnamed(unnamed_, log_.warnings);
    log_.counts_down = counter_.counts_down();
    log_.round_trips = !delays_.reverse || delays_.have_offset;
    log_.source = source();
    if (records_.program().empty()) log_.source += fields_.outcomes().overruling();
    if (probe_sink_ && fields_.hosts().names_labels()) log_.source += ", sources" + fields_.hosts().in_words();
    const std::int64_t left_out = log_.uncounted_failures - overdue_.count();
    if (left_out > 0 && records_.program().empty()) {
      log_.warnings.push_back(
          fmt::format("the losses follow the sequence numbers, and leave out {}; if each row is a probe, as a retry "
                      "is, give --sequence-column none",
                      counted(left_out, "failed row")));
    }
    if (replies_ == 0) records_.text().fail(why_empty());
    if (delays_.first().times()) delays_.first().times()->warn_of_zones(log_.warnings);
    delay_checks_.warn(records_, delays_.first(), log_.warnings);
    warn_of_unread_lists(
        records_, delays_.first().index(), initial_columns_,
        [&](std::size_t column) { return fields_.has_role(column) || delays_.reads(column); }, log_.warnings);
    if (log_.summary_mismatches > 0) {
      const std::int64_t more = log_.summary_mismatches - 1;
      log_.warnings.push_back(log_.first_summary_mismatch +
                              (more > 0 ? fmt::format("; so it is for {}", counted(more, "more run")) : ""));
    }
    if (evenly_split_ > 0) {
      log_.warnings.push_back(
          fmt::format("{} of {} round trips are split evenly, as their one-way delays are missing or negative",
                      evenly_split_, replies_));
    }
    return std::move(log_);
  }

 private:
  void skip(std::string_view reason) { count_skipped(log_.skipped, reason, records_.row()); }

  void find_ages(const FitOptions& options) {
    const std::optional<TimePair>& times = delays_.first().times();
    if (!times && options.generated) throw SettingError("generated", "needs the times of --sent and --received too");
    if (!times) return;
    const auto generated = options.generated ? find_column(records_, *options.generated, "generated")
                                             : find_times_named(records_, generated_words);
    if (generated) ages_.emplace(records_, TimePair(records_, *generated, times->to(), options.unit, log_.warnings));
  }

  void check_pooling(const std::vector<ProbeGroup>& hosts) {
    if (probe_sink_) return;
    const std::string named = hosts.size() > 1 ? fields_.hosts().in_words() : "";
    if (channel_.is_shared(log_.stamped_at)) {
      log_.not_one_path = fmt::format(
          "the sources{} were polled back to back, so they share a channel; plan their polls with "
          "aoi schedule --log, or pick one with --host",
          fields_.hosts().in_words());
    } else if (!pools_ && (delay_split(hosts, {.ratio = 1.25, .spreads = 1}) > 0 || losses_differ(hosts))) {
      log_.not_one_path = fmt::format(
          "the {} hosts{} differ: {}; {}pick one with --host{}, or accept the mix with --pool", hosts.size(), named,
          describe_groups(hosts), hint_of_dead(hosts), named.empty() ? "" : " or --where");
    } else if (!pools_) {
      log_.not_one_path = guard_.finding();
    }
    if (!log_.not_one_path.empty()) return log_.warnings.push_back(log_.not_one_path);

    constexpr std::int64_t enough_to_compare = 10;
    const auto is_ample = [](const ProbeGroup& host) { return host.replies >= enough_to_compare; };
    // Labels change the count of losses, since each has gaps of its own.
    const bool change_nothing =
        fields_.hosts().names_labels() && log_.unlisted_numbers == 0 && std::ranges::all_of(hosts, is_ample);
    if (pools_ || hosts.size() < 2 || change_nothing) return;
    std::vector<std::string> names;
    std::ranges::transform(hosts, std::back_inserter(names), &ProbeGroup::name);
    const std::string hint = hint_of_dead(hosts);
    const bool may_be_one = hint.empty() && fields_.hosts().names_labels();
    log_.warnings.push_back(fmt::format("the probes to {} hosts are pooled: {}; {}pick one with --host{}", hosts.size(),
                                        list_hosts(names), hint,
                                        may_be_one ? ", or if they are one, give --host-column none" : ""));
  }

  // A failed row may carry the address of a router, or none. Picking the real host would then drop its losses.
  std::string hint_of_dead(const std::vector<ProbeGroup>& hosts) const {
    const auto dead = std::ranges::find(hosts, 0, &ProbeGroup::replies);
    if (dead == hosts.end() || !records_.program().empty()) return "";
    return fmt::format("if {} only marks the failures, give --host-column none; or else ", in_quotes(dead->name));
  }

  void list_probe(RunBuilder::Place place, const ProbeMark& mark, std::optional<double> ms) {
    if (!fields_.is_marked_lost() && !place.was_listed) guard_.add(ms, mark.stamp_ms);
    if (mark.number && records_.program().empty()) overdue_.add(place, ms);
    unnamed_ += probe_sink_ && fields_.hosts().host().empty();
    if (channel_.wants_more()) {
      const std::string sender = fields_.hosts().sender();
      channel_.add(sender.empty() ? hosts_.current_name() : sender, mark.stamp_ms, ms);
    }
    if (!probe_sink_) return;
    ListedProbe probe{hosts_.current_name(), place.run, place.number, mark.stamp_ms, ms};
    if (ms && ages_) {
      const DelayColumn::Reading age = ages_->read();
      if (!age.is_lost && age.problem.empty()) probe.age_ms = age.ms;
    }
    probe_sink_(probe);
  }

  // Gives the two one-way delays, or else the round trip twice. If the first cannot be used, it stands for both.
  std::pair<DelayColumn::Reading, DelayColumn::Reading> read_delays() {
    const DelayColumn::Reading first = delays_.first().read();
    if (!delays_.forward) return {first, first};
    const DelayColumn::Reading second = delays_.forward->read();
    const auto is_read = [](const DelayColumn::Reading& part) { return !part.is_lost && part.problem.empty(); };
    const auto signed_ms = [&](const DelayColumn::Reading& part) {
      return is_read(part) ? part.ms : part.is_lost && !delays_.have_offset ? NAN : part.negative_ms.value_or(NAN);
    };
    const double sum_ms = signed_ms(first) + signed_ms(second);
    if (sum_ms >= 0 && (delays_.have_offset || !is_read(first) || !is_read(second))) {
      evenly_split_ += !delays_.have_offset;
      return {{.ms = sum_ms / 2}, {.ms = sum_ms / 2}};
    }
    return {first, is_read(first) ? second : first};
  }

  void take_probe() {
    const auto [first, delay] = read_delays();
    const bool has_delay = !delay.is_lost && delay.problem.empty();
    const Outcome outcome = fields_.outcome(has_delay ? std::optional(delay.ms) : std::nullopt);
    const ProbeMark mark{fields_.sequence(),
                         log_.stamped_at == StampedAt::sending ? first.sent_ms : fields_.stamp_ms()};
    if (mark.number) numbering_warnings_.note_number(*mark.number);
    if (outcome == Outcome::warm_up) return skip("of the warm-up");
    if (!records_.lone_field().empty() && records_.cell(delays_.first().index()).empty())
      return take_lone_field(outcome);
    const bool is_absent =
        outcome == Outcome::plain && records_.cell(delays_.first().index()).empty() && !first.sent_ms;
    if ((is_absent && !fields_.strays().is_like_a_probe(mark.number.has_value())) ||
        (fields_.has_sequences() && fields_.strays().is_only_dashes()))
      return skip("with no delay");
    const bool follows_label =
        std::exchange(was_label_, !has_delay && !delay.is_lost) && records_.columns().size() == 1;
    if (has_delay && (fields_.strays().is_delay_alone() || follows_label) && delay_checks_.is_statistic(delay.ms))
      return skip("with a total or a title");
    if (outcome == Outcome::failed || (delay.is_lost && outcome != Outcome::duplicate)) {
      if (const auto place = hosts_.add_failure(fields_.hosts().host(), mark, has_delay))
        list_probe(*place, mark, std::nullopt);
      return;
    }

    Hosts::Host* host = hosts_.find(fields_.hosts().host());
    if (!host) return;
    if (!has_delay && outcome != Outcome::duplicate && !mark.number) return skip(delay.problem);
    const double ms = delays_.forward ? first.ms + delay.ms : delay.ms;
    const auto place =
        host->runs.add_reply(mark, has_delay ? std::optional(ms) : std::nullopt, outcome == Outcome::duplicate);
    if (!place) return skip("with a duplicate reply");
    if (!has_delay) return skip(delay.problem);

    const double reverse_ms = delays_.forward ? first.ms : reverse_part(ms);
    list_probe(*place, mark, ms);
    host->replies.add(ms);
    if (reply_sink_)
      reply_sink_({reverse_ms, delays_.forward ? delay.ms : ms - reverse_ms, place->run, place->number, mark.stamp_ms});
    delay_checks_.add(first.ms, first.is_bound);
    if (replies_++ == 0 && fields_.hosts().names_targets()) log_.host = hosts_.current_name();
  }

  // Several fields may report the same loss, so only the first field that reports one is used.
  void take_lone_field(Outcome outcome) {
    if (outcome == Outcome::failed && loss_field_.empty()) {
      loss_field_ = records_.lone_field();
      log_.warnings.push_back(
          fmt::format("each field has a line of its own, so the losses are counted from {} and spread evenly, which "
                      "hides their bursts",
                      in_quotes(loss_field_)));
    }
    if (records_.lone_field() != loss_field_) return skip("with no delay");
    Hosts::Host* host = hosts_.find(fields_.hosts().host());
    if (host && outcome == Outcome::failed) host->runs.add_unplaced_failure();
  }

  // The rest of the round trip is the forward delay, so that the two add up to it however they were rounded.
  double reverse_part(double round_trip_ms) {
    if (!delays_.reverse) return round_trip_ms / 2;
    const DelayColumn::Reading reverse = delays_.reverse->read();
    const bool is_usable = !reverse.is_lost && reverse.problem.empty() && reverse.ms <= round_trip_ms;
    evenly_split_ += !is_usable;
    return is_usable ? reverse.ms : round_trip_ms / 2;
  }

  std::string source() const {
    if (delays_.forward) {
      return fmt::format("requests from {}, updates from {}", delays_.reverse->describe(), delays_.forward->describe());
    }
    const std::string_view program = records_.program();
    if (delays_.reverse) return "one-way delays from irtt";
    if (program.empty()) return "round trips from " + delays_.first().describe();
    const auto runs = std::ranges::count_if(log_.runs, [](const ProbeRun& run) { return !run.joined_to; });
    return runs > 1 ? fmt::format("round trips from {} runs of {}", runs, program)
                    : fmt::format("round trips from {}", program);
  }

  std::string why_empty() const {
    if (log_.summarised_replies > 0 && (!records_.program().empty() || log_.skipped.empty())) {
      return fmt::format(
          "this is only a summary, of {} replies, which does not show their delays; record again without "
          "the option for quiet or flood output (-q, -f), so that each reply gets a line",
          log_.summarised_replies);
    }
    if (!records_.program().empty() && log_.skipped.empty()) {
      return fmt::format("this {} output lists no reply ({} lost), so it shows no delay", records_.program(),
                         counted(log_.lost, "probe"));
    }
    return fmt::format("found no {}: {}", log_.source,
                       log_.skipped.empty() ? "every value is missing" : "skipped " + describe(log_.skipped));
  }

  const Records& records_;
  ReplySink reply_sink_;
  ProbeSink probe_sink_;
  std::size_t initial_columns_;  // This many columns were known from the start of the text.
  DelayLog log_;
  DelayColumns delays_;
  std::optional<DelayColumn> ages_;
  ProbeFields fields_;
  Counter counter_;
  NumberingWarnings numbering_warnings_;
  MissingZeros zeros_;
  Hosts hosts_;
  OverdueReplies overdue_;
  PoolingGuard guard_;
  bool pools_;
  SharedChannel channel_;
  DelayChecks delay_checks_;
  std::int64_t replies_ = 0;
  std::int64_t evenly_split_ = 0;
  std::int64_t unnamed_ = 0;
  std::string loss_field_;
  bool was_label_ = false;  // The previous record had other text in place of its delay.
};

DelayLog read_probes(TextReader& text, const FitOptions& options, const ReplySink& replies, const ProbeSink& probes) {
  Selection selection(text, options.fields.where);
  ProbeReader reader(selection, options, replies, probes);
  selection.for_each([&] { reader.take_record(); });
  return reader.finish();
}

}  // namespace

DelayLog read_delay_log(TextReader& text, const FitOptions& options, const ReplySink& sink) {
  return read_probes(text, options, sink, {});
}

DelayLog read_hosts_apart(TextReader& text, const FitOptions& options, const ProbeSink& sink) {
  return read_probes(text, options, {}, sink);
}

void require_room(const TextReader& text, std::int64_t count, std::int64_t limit, std::string_view things,
                  const std::vector<std::string>& warnings) {
  if (count <= limit) return;
  text.fail(fmt::format("the log has more than the limit of {} {}{}{}", limit, things, warnings.empty() ? "" : "; ",
                        join(warnings, "; ")));
}

}  // namespace aoi
