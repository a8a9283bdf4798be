#include "cli/mpi/world.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <thread>

namespace aoi::mpi {

World::World(int& argc, char**& argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

World::~World() {
  // MPI_Finalize would wait for ranks that are waiting for this one.
  if (std::uncaught_exceptions() == 0) MPI_Finalize();
}

void World::abort() { MPI_Abort(MPI_COMM_WORLD, 1); }

void World::send(int to, std::string_view text) const {
  MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, to, 0, MPI_COMM_WORLD);
}

Message World::receive() const {
  // MPI_Recv would spin, and take a core from the threads that do the work.
  using namespace std::chrono_literals;
  MPI_Status status;
  for (auto pause = 10us;; pause = std::min(2 * pause, 2000us)) {
    int has_arrived = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_arrived, &status);
    if (has_arrived) break;
    std::this_thread::sleep_for(pause);
  }
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  Message message{status.MPI_SOURCE, std::string(length, '\0')};
  MPI_Recv(message.text.data(), length, MPI_CHAR, message.from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

}  // namespace aoi::mpi
