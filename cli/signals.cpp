#include "cli/signals.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <thread>

#include "cli/console.hpp"
#include "io/atomic_file.hpp"

namespace aoi::cli {
namespace {

// A handler may do almost nothing, so it passes the signal through a pipe to a thread that may do anything.
std::array<int, 2> relay{};

void pass_on(int signal) {
  const auto byte = static_cast<char>(signal);
  if (write(relay[1], &byte, 1) != 1) _exit(128 + signal);
}

void clean_up_and_die() {
  char signal = 0;
  while (read(relay[0], &signal, 1) != 1) {
    if (errno != EINTR) return;
  }
  abandon_drafts();
  erase_progress();
  std::signal(signal, SIG_DFL);
  std::raise(signal);  // dying of it tells a shell loop to stop too
}

}  // namespace

void end_cleanly_on_signals() {
  std::signal(SIGXFSZ, SIG_IGN);  // a file over the size limit becomes an ordinary write error
  if (pipe(relay.data()) != 0) return;
  for (const int end : relay) fcntl(end, F_SETFD, FD_CLOEXEC);
  try {
    std::thread(clean_up_and_die).detach();
  } catch (const std::system_error&) {
    return;  // the signals keep their usual effect
  }
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, pass_on) == SIG_IGN) std::signal(signal, SIG_IGN);  // as under nohup
  }
}

}  // namespace aoi::cli
