#pragma once

#include <future>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "base/progress.hpp"

namespace aoi::cli {

// Keeps files from taking the numbers of standard streams that are closed. Using such a stream still fails.
void reserve_standard_streams();

// Results go to standard output. Throws InputError if it cannot take them.
void print(std::string_view text);

// These go to standard error, one line each.
void note(std::string_view message);
void warn(std::string_view message);
void warn_all(const std::vector<std::string>& messages);
void report_error(std::string_view message);

// Rows in aligned columns. `alignment` has an 'l' or 'r' for each column.
std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

// The text broken into lines that fit a terminal, each ending in a newline; later lines start with `indent` spaces.
std::string paragraph(std::string_view text, std::size_t indent = 0);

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
