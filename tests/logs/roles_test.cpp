// The flags by which a user says what a log's fields mean.
#include <fmt/format.h>

#include "logs/measure.hpp"
#include "logs/poll_log.hpp"
#include "logs/probe_log.hpp"
#include "tests/logs/logs.hpp"

namespace aoi::test {
namespace {

FitOptions where(const std::vector<std::string>& conditions) { return {.fields = {.where = conditions}}; }
FitOptions lost_where(const std::vector<std::string>& conditions) { return {.fields = {.lost_where = conditions}}; }

TEST_CASE("--where selects rows by words or numbers") {
  const std::string log = "what,code,rtt_ms\nGet,1,30\nput,1.0,90\nget,2,10\ndel,,50\n";
  check_plain(log, "2 / 0 / 20", where({"what=get"}));
  check_plain(log, "2 / 0 / 60", where({"code=1"}));
  check_plain(log, "1 / 0 / 30", where({"code=1", "1 != put"}));
  check_plain(log, "3 / 0 / 30", where({"what=get", "what=del"}));
  check_plain(log, "1 / 0 / 50", where({"code="}));
  CHECK_CONTAINS(fit_error(log, where({"what=post"})), "no row has 'what=post'; the column 'what' has 'Get', 'put'");
  CHECK_CONTAINS(fit_error(log, where({"what"})), "--where: expected COLUMN=VALUE");
  CHECK_CONTAINS(fit_error(log, where({"verb=get"})), "the choices are 1 'what', 2 'code'");
}

TEST_CASE("the rows that --where leaves out are no losses, and do not sway what is inferred") {
  check_plain("seq,what,rtt_ms\n1,a,30\n2,b,90\n3,a,10\n4,a,20\n", "3 / 0 / 20", where({"what=a"}));
  check_plain("seq,what,rtt_ms\n1,a,30\n1,b,90\n2,b,80\n3,a,10\n", "2 / 1 / 20", where({"what=a"}));
  check_plain("seq,what,rtt_ms\n1,a,30\n70,b,90\n2,a,10\n71,b,80\n4,a,20\n", "3 / 1 / 20", where({"what=a"}));
  check_plain("what,value,unit\nsize,900,B\nwait,30,ms\nsize,700,B\nwait,10,ms\n", "2 / 0 / 20",
              {.column = "value", .fields = {.where = {"what=wait"}}});
}

TEST_CASE("the records that --where selects keep the fields around them") {
  std::string log;
  for (int round = 0; round < 5; ++round) {
    log += fmt::format(R"({{"timestamp": {}, "hops": [{{"hop": 1, "rtt_ms": 2}}, {{"hop": 2, "rtt_ms": {}}}]}})",
                       1'700'000'000 + 60 * round, 20 + round % 2) +
           '\n';
  }
  CHECK(read_probe_log(Scratch().write("log", log), where({"hop=2"})).interval_ms == near(60'000));
}

TEST_CASE("retries under one number are not left out in silence, and an overdue reply is no retry") {
  const std::string log = "seq,rtt_ms\n1,30\n2,\n2,10\n3,25\n4,15\n";
  check_doubted(log, "4 / 0 / 20", "leave out 1 failed row");
  check_plain(log, "4 / 1 / 20", {.fields = {.sequence_column = "none"}});
  check_plain("seq,rtt_ms\n1,30\n2,\n3,25\n2,130\n4,15\n", "4 / 0 / 50");
  check_plain("seq,rtt_ms\n5,50\n4,15\n2,130\n3,25\n2,\n1,30\n", "5 / 0 / 50");
}

TEST_CASE("the source of the delays names a status that overruled some") {
  const std::string log = "rtt_ms,last_error\n30,\n,timeout\n10,timeout\n20,timeout\n";
  CHECK_CONTAINS(fit_text(log).source, "except where column 'last_error' tells of a failure");
  check_plain(log, "3 / 1 / 20", {.fields = {.lost_where = {"none"}}});
  CHECK(fit_text("rtt_ms,error\n30,\n,timeout\n0,timeout\n10,\n").source == "round trips from column 'rtt_ms' in ms");
}

TEST_CASE("a log of polls says which column it took for the sources, if that is in doubt") {
  const auto polls = [](std::string_view heading, const FieldOptions& fields = {}) {
    const std::string log = fmt::format("{},sent_ms,received_ms\na,0,20\nb,21,50\na,51,75\nb,76,99\n", heading);
    return read_poll_log(TextReader(Scratch().write("log", log)), {.fields = fields});
  };
  CHECK_CONTAINS(join(polls("meter").warnings), "all polls are taken for those of one");
  CHECK(polls("meter", {.host_column = "meter"}).sources.size() == 2);
  CHECK(polls("meter", {.host_column = "none"}).warnings.empty());
  CHECK_CONTAINS(polls("label").source, "sources in the column 'label'");
}

TEST_CASE("--lost-where marks rows as lost") {
  const std::string log = "answer,rtt_ms\n7,30\n0,5000\n8,10\n7,\n";
  check_plain(log, "2 / 2 / 20", lost_where({"answer=0"}));
  check_plain(log, "2 / 2 / 20", lost_where({"answer!=7", "answer!=8"}));
  const std::string statuses = "status,rtt_ms\n200,30\n404,10\n200,20\n";
  check_plain(statuses, "2 / 1 / 25");
  check_plain(statuses, "3 / 0 / 20", lost_where({"none"}));
}

TEST_CASE("the columns of hosts and numbers can be named, or denied") {
  const std::string log = "k,who,rtt_ms\n1,a,30\n1,b,90\n2,b,70\n3,a,10\n";
  check_plain(log, "2 / 1 / 20", {.host = "a", .fields = {.host_column = "who", .sequence_column = "k"}});
  check_plain("seq,host,rtt_ms\n1,a,30\n5,b,10\n", "2 / 0 / 20",
              {.fields = {.host_column = "none", .sequence_column = "none"}});
  CHECK_CONTAINS(fit_error(log, {.fields = {.host_column = "3"}}), "--host-column: the delays are read from");
}

TEST_CASE("the column of times can be named, or denied") {
  const auto read = [](std::string_view heading, const FieldOptions& fields) {
    const std::string log = fmt::format("{},rtt_ms\n0,30\n2,10\n4,20\n6,15\n8,25\n", heading);
    return read_probe_log(Scratch().write("log", log), {.fields = fields});
  };
  CHECK(read("time_s", {.time_column = "none"}).interval_source == IntervalSource::assumed);
  CHECK(read("at", {.time_column = "at", .time_unit = TimeUnit::ms}).interval_ms == near(2));
  const ProbeLog guessed = read("at", {.time_column = "at"});
  CHECK(guessed.interval_ms == near(2000));
  CHECK_CONTAINS(join(guessed.warnings), "give --time-unit");
}

TEST_CASE("a delay may be the difference of two times") {
  const std::string rows = "0.5,0.53\n1.5,\n2.5,2.51\n";
  check_plain("sent,received\n" + rows, "2 / 1 / 20", {.unit = TimeUnit::s});
  check_doubted("sent,received\nNA,0.5\n" + rows, "2 / 1 / 20", "1 with no time of sending", {.unit = TimeUnit::s});
  check_plain("request,requested_ms,received_ms\n1,0,30\n2,100,110\n", "2 / 0 / 20");
  check_plain("a_s,b_s\n" + rows, "2 / 1 / 20", {.sent = "a", .received = "b"});
  check_plain("start,end\n1700000000000,1700000000030\n1700000001000,0\n1700000002000,1700000002010\n", "2 / 1 / 20");
  check_plain(
      "{\"sent\": \"2026-01-01T10:00:00Z\", \"received\": \"2026-01-01T10:00:00.02Z\"}\n"
      "{\"sent\": \"2026-01-01T10:00:01Z\"}\n",
      "1 / 1 / 20");
  check_plain("sent,received,rtt_ms\n1,2,30\n3,4,10\n", "2 / 0 / 20");
  CHECK(reading(fit_text("sent,received,ms\n1,1,30\n2,2,10\n3,2,20\n", {.column = "ms"})) == "3 / 0 / 20");
  CHECK_CONTAINS(fit_error("sent,received\n" + rows), "--unit: the log does not say");
  CHECK_CONTAINS(fit_error("a_s,b_s\n" + rows, {.sent = "a"}), "--received: is required too");
  CHECK_CONTAINS(fit_error("a_s,b_s\n" + rows, {.column = "a", .sent = "a"}), "give either");
}

TEST_CASE("measure selects rows and marks losses too") {
  const Scratch scratch;
  const auto log = scratch.write("log", "what,crc,generated,received\na,1,0,1\nb,1,1,2\na,0,2,3\na,1,4,5\n");
  const Measurement seen = measure_log(log, {.fields = {.where = {"what=a"}, .lost_where = {"crc=0"}}});
  CHECK(seen.lost == 1);
  CHECK(seen.average_aoi == near(3));
}

}  // namespace
}  // namespace aoi::test
