#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "base/progress.hpp"

#ifdef __linux__
#include <sched.h>
#endif

namespace aoi {

int thread_count(int threads) {
  if (threads > 0) return threads;
#ifdef __linux__
  // A batch scheduler grants some of the machine's cores, which hardware_concurrency() need not notice.
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  std::size_t failed_at = count;
  const auto take_work = [&, watcher = Watching::current()] {
    const Watching watching(watcher);
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        work(index);
      } catch (...) {
        next = count;
        const std::lock_guard lock(failure_mutex);
        if (index < failed_at) failure = std::current_exception();
        failed_at = std::min(failed_at, index);
      }
    }
  };

  std::vector<std::thread> helpers;
  const std::size_t wanted = std::min<std::size_t>(thread_count(threads), count);
  while (helpers.size() + 1 < wanted) {
    try {
      helpers.emplace_back(take_work);
    } catch (const std::system_error&) {
      break;  // fewer threads give the same result
    }
  }
  take_work();
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace aoi
