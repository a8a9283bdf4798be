#pragma once

#include <functional>
#include <memory>

#include "python/core/conversions.hpp"

namespace aoi::python {

// Work on a thread of its own, which never touches Python. The caller waits in Python, on a file descriptor, so the
// GIL is free and Ctrl-C arrives as it always does. The thread owns all that it uses, and may outlive this handle.
class Task {
 public:
  using Finish = std::function<nb::object()>;  // turns what the work found into Python's objects

  explicit Task(std::function<Finish()> work);

  int fileno() const;  // readable once the work has ended
  std::string status() const;
  void stop() const;
  nb::object result() const;  // or what the work threw

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
};

void bind_task(nb::module_& module);

}  // namespace aoi::python
