#include "cli/commands.hpp"

int main(int argc, char** argv) {
  using namespace aoi::cli;
  return run_command_line("aoi", all_commands(), std::span(argv, argc).subspan(argc > 0));
}
