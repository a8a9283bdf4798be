#include "experiments/job.hpp"

#include <fmt/core.h>

#include "base/limits.hpp"
#include "base/numbers.hpp"
#include "base/words.hpp"
#include "experiments/flags.hpp"
#include "io/policy/table_files.hpp"
#include "policies/registry.hpp"
#include "solver/optimal/stencil.hpp"

namespace aoi {
namespace {

Link read_link(const Settings& settings, std::string_view rate, std::string_view distribution) {
  if (settings.has(rate) && settings.has(distribution)) {
    throw SettingError(distribution, fmt::format("cannot be given together with --{}", rate));
  }
  if (settings.has(distribution)) return settings.read(distribution, Link::parse);
  if (!settings.has(rate))
    throw SettingError(rate, fmt::format("is required, unless --{} or --delays is given", distribution));
  return Link::geometric(settings.number(rate, limits::min_rate, 1));
}

Job job_with_links(const Settings& settings, std::shared_ptr<const Fit> fit) {
  if (!settings.has("delays")) {
    if (settings.has("replay")) throw SettingError("replay", "needs a log; give --delays too");
    for (const Flag& flag : log_flags().flags) {
      if (settings.has(flag.name)) throw SettingError(flag.name, "needs a log; give --delays too");
    }
    return {.system = {read_link(settings, "gamma", "reverse"), read_link(settings, "mu", "forward")}};
  }
  for (const std::string_view link : {"gamma", "mu", "reverse", "forward"}) {
    if (settings.has(link)) throw SettingError(link, "cannot be given together with --delays, which sets both links");
  }
  if (!fit) fit = std::make_shared<const Fit>(fit_log(settings.text("delays"), settings));
  return {.system = {fit->reverse, fit->forward}, .fit = fit};
}

Objective read_objective(const Settings& settings) {
  Objective objective;
  if (settings.has("penalty")) objective.penalty = settings.read("penalty", Penalty::parse);
  if (settings.has("request-cost"))
    objective.request_cost = settings.number("request-cost", 0, limits::max_request_cost);
  if (settings.has("max-rate")) objective.max_rate = settings.number("max-rate", limits::min_request_rate, 1);
  return objective;
}

template <class Enum>
Enum read_choice(const Settings& settings, std::string_view name, const std::vector<std::string>& choices) {
  if (!settings.has(name)) return {};
  return static_cast<Enum>(settings.read(name, [&](std::string_view text) { return parse_choice(text, choices); }));
}

SolveOptions read_solve_options(const Settings& settings) {
  SolveOptions options{.method = read_choice<Method>(settings, "method", {"fast", "rvi"})};
  if (settings.has("epsilon")) options.epsilon = settings.number("epsilon", limits::min_epsilon, 1);
  return options;
}

SimulateOptions read_simulate_options(const Settings& settings) {
  SimulateOptions options{.engine = read_choice<Engine>(settings, "engine", {"auto", "packet", "vector"})};
  if (settings.has("slots")) {
    options.slots =
        settings.read("slots", [](std::string_view text) { return parse_integer(text, 0, limits::max_slots); });
  }
  if (settings.has("seed")) options.seed = settings.read("seed", parse_seed);
  if (settings.has("precision")) options.precision = settings.number("precision", limits::min_precision, 1);
  if (settings.has("threads")) options.threads = settings.integer("threads", 1, limits::max_threads);
  if (settings.has("deadline")) options.deadline = settings.integer("deadline", 0, limits::max_age);
  return options;
}

void check_policy(const std::string& name) {
  try {
    const NamedPolicy named = parse_policy_name(name);
    const auto* path = std::get_if<std::filesystem::path>(&named);
    if (std::error_code ignored; path && !std::filesystem::is_other(*path, ignored))
      load_table(*path);  // a pipe can be read only once
  } catch (const InputError& error) {
    throw SettingError("policy", error.what());
  }
}

}  // namespace

Job read_job(const Settings& settings, std::shared_ptr<const Fit> fit) {
  // The links come last, since a log may take long to read and a slip elsewhere should be told at once.
  const CompareOptions options{.policies = settings.all("policy"),
                               .solve = read_solve_options(settings),
                               .simulate = read_simulate_options(settings)};
  const bool by_rvi = options.solve.method == Method::rvi;
  std::optional<int> cap = by_rvi ? std::optional(papers_cap) : std::nullopt;
  if (settings.has("cap")) cap = settings.integer("cap", 1, limits::max_age);
  if (by_rvi && *cap > max_rvi_cap)
    throw SettingError("cap", fmt::format("with --method rvi it is at most {}", max_rvi_cap));
  const SameSlot same_slot =
      settings.has("same-slot") ? settings.read("same-slot", parse_same_slot) : SameSlot::replace;
  const Objective objective = read_objective(settings);
  for (const std::string& name : options.policies) check_policy(name);

  Job job = job_with_links(settings, std::move(fit));
  job.system.cap = cap;
  job.system.same_slot = same_slot;
  job.system.objective = objective;
  job.options = options;
  if (settings.has("replay")) job.options.simulate.replay = job.fit->recorded;
  if (options.simulate.engine == Engine::vector && !job.system.is_geometric()) {
    throw SettingError("engine", "the vector engine needs geometric links; use packet or auto");
  }
  return job;
}

}  // namespace aoi
