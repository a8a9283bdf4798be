#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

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

// A line on standard error with the share done and the time left. It shows only on a terminal, once the job has
// proved to be long, and is gone afterwards.
class Progress {
 public:
  explicit Progress(std::string label);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(double share_done);  // from one thread at a time

 private:
  std::string label_;
  std::chrono::steady_clock::time_point started_;
  std::chrono::steady_clock::time_point next_draw_;
  std::chrono::steady_clock::time_point last_update_;
  double share_done_ = 0;
};

void erase_progress();

}  // namespace aoi::cli
