#include "python/core/task.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <stdexcept>
#include <system_error>
#include <thread>

#include "base/progress.hpp"

namespace aoi::python {

struct Task::Shared {
  Shared() {
    if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "cannot start the job");
    for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  }

  ~Shared() {
    for (const int end : ends) close(end);
  }

  void run(const std::function<Finish()>& work) {
    try {
      const Watching watching(&watcher);
      finish = work();
    } catch (const Stopped&) {
      failure = std::make_exception_ptr(std::runtime_error("the job was stopped"));
    } catch (...) {
      failure = std::current_exception();
    }
    has_ended = true;
    while (write(ends[1], "", 1) < 0 && errno == EINTR) continue;
  }

  std::array<int, 2> ends{};
  Watcher watcher;
  Finish finish;
  std::exception_ptr failure;
  std::atomic<bool> has_ended = false;
};

Task::Task(std::function<Finish()> work) : shared_(std::make_shared<Shared>()) {
  std::thread([shared = shared_, work = std::move(work)] { shared->run(work); }).detach();
}

int Task::fileno() const { return shared_->ends[0]; }

std::string Task::status() const { return shared_->watcher.status(); }

void Task::stop() const { shared_->watcher.stop(); }

nb::object Task::result() const {
  if (!shared_->has_ended) throw std::logic_error("the job has not ended");
  if (shared_->failure) std::rethrow_exception(shared_->failure);
  return shared_->finish();
}

void bind_task(nb::module_& module) {
  nb::class_<Task>(module, "Task")
      .def("fileno", &Task::fileno)
      .def("status", &Task::status)
      .def("stop", &Task::stop)
      .def("result", &Task::result);
}

}  // namespace aoi::python
