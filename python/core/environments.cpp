#include "python/core/environments.hpp"

#include <algorithm>
#include <utility>

#include "sim/packet/environment.hpp"

namespace aoi::python {
namespace {

// Copies of one system that move in step. A step is far too short to be worth giving up the GIL.
class Environments {
 public:
  Environments(const Job& job, ViewGrid grid)
      : system_(job.system), grid_(std::move(grid)), width_(view_fields(grid_.sees()).size()) {}
  Environments(const Environments&) = delete;  // the runs refer to the system and the grid
  Environments& operator=(const Environments&) = delete;

  // Gives the view that every run starts with.
  std::vector<int> restart(const std::vector<std::uint64_t>& seeds, std::uint32_t episode) {
    runs_.clear();
    for (const std::uint64_t seed : seeds) runs_.emplace_back(system_, grid_, Address{seed, episode});
    return first_view();
  }

  nb::tuple step_first(bool send) {
    const double reward = -runs_.at(0).step(send);
    return nb::make_tuple(first_view(), reward, runs_[0].aoi());
  }

  void step(const Vector<const std::int64_t>& actions, const Vector<std::int64_t>& views, const Vector<double>& rewards,
            const Vector<std::int64_t>& aois) {
    const std::size_t count = runs_.size();
    const auto is_action = [](std::int64_t action) { return action == 0 || action == 1; };
    if (actions.size() != count || !std::all_of(actions.data(), actions.data() + count, is_action)) {
      throw InputError("each environment needs one action, 0 to idle or 1 to send");
    }
    if (views.size() != count * width_ || rewards.size() != count || aois.size() != count) {
      throw InputError("the arrays for a step's results have the wrong sizes");
    }
    for (std::size_t i = 0; i < count; ++i) {
      rewards.data()[i] = -runs_[i].step(actions.data()[i] == 1);
      aois.data()[i] = runs_[i].aoi();
      std::copy_n(runs_[i].view().begin(), width_, views.data() + i * width_);
    }
  }

 private:
  std::vector<int> first_view() const {
    const ViewNumbers view = runs_.at(0).view();
    return {view.data(), view.data() + width_};
  }

  System system_;
  ViewGrid grid_;
  std::size_t width_;
  std::vector<Environment> runs_;
};

}  // namespace

void bind_environments(nb::module_& module) {
  nb::class_<Environments>(module, "Environments")
      .def(nb::init<const Job&, ViewGrid>())
      .def("restart", &Environments::restart)
      .def("step_first", &Environments::step_first)
      .def("step", &Environments::step);
}

}  // namespace aoi::python
