#pragma once

#include <cstddef>
#include <functional>

namespace aoi {

// The number of threads to use when asked for `threads`: 0 means one for each core that this process may run on.
int thread_count(int threads);

// Calls work(0) ... work(count - 1), starting them in order as threads come free.
// After an exception no further call starts, and the one from the lowest index is thrown again here.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& work);

}  // namespace aoi
