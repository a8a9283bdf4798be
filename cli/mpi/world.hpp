#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace aoi::mpi {

struct Message {
  int from = 0;
  std::string text{};
};

// MPI for as long as the object lives, as texts between ranks. Only the thread that made it may use it.
// An error in MPI ends the whole job, which is the library's default.
class World {
 public:
  World(int& argc, char**& argv);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  static void abort();  // ends every rank; for an exception that has left the world behind

  int rank() const { return rank_; }
  int size() const { return size_; }

  void send(int to, std::string_view text) const;
  Message receive() const;  // from any rank

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace aoi::mpi
