#pragma once

#include <future>
#include <string>
#include <string_view>
#include <thread>

#include "base/progress.hpp"
#include "report/text/layout.hpp"

namespace aoi::cli {

// Keeps files from taking the numbers of standard streams that are closed. Using such a stream still fails.
void reserve_standard_streams();

// Results go to standard output. Throws InputError if it cannot take them.
void print(std::string_view text);

// These go to standard error, one line each.
void note(std::string_view message);
void warn(std::string_view message);
void report_error(std::string_view message);

using report::paragraph;

// While this lasts, a line on standard error says how far this thread's job has got. It shows only on a terminal, once
// the job has proved to be long, and is gone afterwards.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

 private:
  void keep_drawing(const std::future<void>& finished);

  Watcher watcher_;
  Watching watching_{&watcher_};
  std::promise<void> finished_;
  std::thread drawer_;
};

void erase_progress();

}  // namespace aoi::cli
