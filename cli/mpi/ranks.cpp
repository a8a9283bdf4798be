#include "cli/mpi/ranks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <nlohmann/json.hpp>

#include "base/version.hpp"

namespace aoi::mpi {
namespace {

using Json = nlohmann::json;

// A rank gets the experiment file's text, then tasks, and last an empty message. CBOR, because a path need not be
// UTF-8.
std::string pack(const Json& json) {
  std::string bytes;
  Json::to_cbor(json, bytes);
  return bytes;
}

// The key of a stored point is the same in every release, but ranks must not mix releases.
std::string label_of(const sweep::Plan& plan, std::size_t point) {
  return fmt::format("release = {}\n{}", version(), plan.inputs(point));
}

// Hands out each pending point once.
class Queue {
 public:
  explicit Queue(const std::vector<std::size_t>& points) : points_(points) {}

  std::optional<std::size_t> take() {
    const std::size_t index = next_++;
    return index < points_.size() ? std::optional(points_[index]) : std::nullopt;
  }
  void close() { next_ = points_.size(); }

 private:
  const std::vector<std::size_t>& points_;
  std::atomic<std::size_t> next_ = 0;
};

void do_own_share(sweep::Runner& run, Queue& queue, int threads) {
  try {
    while (const std::optional<std::size_t> point = queue.take()) run.compute(*point, threads);
  } catch (...) {
    queue.close();
    throw;
  }
}

}  // namespace

void run_on_ranks(const World& world, sweep::Runner& run, int threads) {
  if (run.pending().empty()) return;
  const sweep::Plan& plan = run.plan();
  const int each = std::max(1, threads);
  Queue queue(run.pending());
  std::map<int, std::size_t> under_way;
  const auto assign = [&](int rank) {
    const std::optional<std::size_t> point = queue.take();
    if (!point) return;
    const sweep::PointOutcome* stored = run.stored(*point);
    const std::string label = label_of(plan, *point);
    world.send(rank, pack({{"point", *point},
                           {"inputs", label},
                           {"threads", each},
                           {"stored", stored ? sweep::encode(*stored, label) : ""}}));
    under_way.emplace(rank, *point);
  };
  const sweep::ExperimentFile& file = plan.file();
  const std::string opening = pack({{"text", file.text}, {"name", file.name}, {"folder", file.folder.string()}});
  for (int rank = 1; rank < world.size(); ++rank) {
    world.send(rank, opening);
    assign(rank);
  }
  std::future<void> own_share = std::async(std::launch::async, [&] { do_own_share(run, queue, each); });

  // After a failure to store a point no more are handed out, but every answer is taken, so that no rank is left
  // waiting.
  std::exception_ptr failure;
  while (!under_way.empty()) {
    const Message answer = world.receive();
    const std::size_t point = under_way.extract(answer.from).mapped();
    assign(answer.from);
    try {
      const sweep::PointOutcome unreadable{.failure =
                                               fmt::format("rank {} runs another version of aoi-mpi", answer.from)};
      run.finish(point, sweep::decode(answer.text, label_of(plan, point)).value_or(unreadable));
    } catch (...) {
      queue.close();
      failure = std::current_exception();
    }
  }
  own_share.get();
  if (failure) std::rethrow_exception(failure);
}

void dismiss_ranks(const World& world) {
  for (int rank = 1; rank < world.size(); ++rank) world.send(rank, "");
}

void serve(const World& world) {
  std::optional<sweep::Plan> plan;
  std::string problem = "its tables, logs or version differ from those of rank 0";
  const Message opening = world.receive();
  if (opening.text.empty()) return;
  try {
    const Json file = Json::from_cbor(opening.text);
    plan.emplace(sweep::parse_experiment_file(file.at("text"), file.at("name"), file.at("folder").get<std::string>()));
  } catch (const std::exception& error) {
    problem = error.what();
  }

  for (Message message = world.receive(); !message.text.empty(); message = world.receive()) {
    const Json task = Json::from_cbor(message.text);
    const std::size_t point = task.at("point");
    const std::string inputs = task.at("inputs");
    const std::optional<sweep::PointOutcome> stored = sweep::decode(task.value("stored", ""), inputs);
    const sweep::PointOutcome outcome =
        plan && label_of(*plan, point) == inputs
            ? plan->compute(point, task.at("threads"), stored ? &*stored : nullptr)
            : sweep::PointOutcome{.failure = fmt::format("rank {}: {}", world.rank(), problem)};
    world.send(0, sweep::encode(outcome, inputs));
  }
}

}  // namespace aoi::mpi
