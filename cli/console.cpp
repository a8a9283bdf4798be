#include "cli/console.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <mutex>
#include <system_error>

#include "base/error.hpp"
#include "base/words.hpp"

namespace aoi::cli {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t line_width = 100;

std::atomic<bool> progress_on_show = false;
std::mutex screen;  // keeps the progress line out of other text

spdlog::logger& messages() {
  static spdlog::logger logger = [] {
    spdlog::logger made("aoi", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%v");
    return made;
  }();
  erase_progress();
  return logger;
}

std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

void tell(spdlog::level::level_enum level, std::string_view prefix, std::string_view message) {
  const std::lock_guard turn(screen);
  messages().log(level, "{}{}", prefix, message);
}

}  // namespace

void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void print(std::string_view text) {
  const std::lock_guard turn(screen);
  erase_progress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
}

void note(std::string_view message) { tell(spdlog::level::info, "", message); }
void warn(std::string_view message) { tell(spdlog::level::warn, "warning: ", message); }
void report_error(std::string_view message) { tell(spdlog::level::err, "error: ", message); }

void warn_all(const std::vector<std::string>& messages) {
  for (const std::string& message : messages) warn(message);
}

std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - width_of(row[i]), ' ');
      line += (alignment[i] == 'r' ? padding + row[i] : row[i] + padding) + "  ";
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string paragraph(std::string_view text, std::size_t indent) {
  std::string lines;
  std::size_t width = 0;
  bool first = true;
  for (const std::string_view word : split(text, ' ')) {
    if (width > indent && width + 1 + width_of(word) > line_width) {
      lines += '\n' + std::string(indent, ' ');
      width = indent;
    } else if (!first) {
      lines += ' ';
      ++width;
    }
    first = false;
    lines += word;
    width += width_of(word);
  }
  return lines + '\n';
}

void erase_progress() {
  if (progress_on_show.exchange(false)) std::fputs("\r\033[K", stderr);
}

Progress::Progress() {
  if (!isatty(STDERR_FILENO)) return;
  try {
    drawer_ = std::thread(&Progress::keep_drawing, this, finished_.get_future());
  } catch (const std::system_error&) {
    return;  // the job matters more than its line
  }
}

Progress::~Progress() {
  if (!drawer_.joinable()) return;
  finished_.set_value();
  drawer_.join();
  erase_progress();
}

void Progress::keep_drawing(const std::future<void>& finished) {
  for (auto pause = 1000ms; finished.wait_for(pause) == std::future_status::timeout; pause = 200ms) {
    const std::string status = watcher_.status();
    const std::unique_lock turn(screen, std::try_to_lock);
    if (!turn || status.empty()) continue;
    progress_on_show = true;
    std::fputs(("\r\033[K" + status).c_str(), stderr);
  }
}

}  // namespace aoi::cli
