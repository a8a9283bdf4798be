#include "cli/commands/commands.hpp"
#include "cli/commands/run.hpp"

int main(int argc, char** argv) {
  using namespace aoi::cli;
  const std::vector<Command> commands{
      advise_command(), compare_command(), solve_command(),   evaluate_command(), simulate_command(),
      run_command(),    fit_command(),     measure_command(), export_command(),
  };
  return run_command_line("aoi", commands, std::span(argv, argc).subspan(argc > 0));
}
