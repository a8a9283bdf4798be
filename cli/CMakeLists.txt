# Linked statically, since each shared library adds to the start-up time that is most of a solve.
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS program_options)
find_package(spdlog REQUIRED)

aoi_library(aoi_cli
  command.cpp comparison_text.cpp console.cpp help.cpp json_output.cpp one_policy.cpp signals.cpp text_output.cpp
  commands/advise.cpp commands/commands.cpp commands/compare.cpp commands/evaluate.cpp commands/export.cpp commands/fit.cpp
  commands/log_json.cpp commands/measure.cpp commands/run.cpp commands/simulate.cpp commands/solve.cpp)
target_link_libraries(aoi_cli PUBLIC aoi_report PRIVATE Boost::program_options spdlog::spdlog Threads::Threads)

aoi_optimise(aoi_cli $<IF:$<CONFIG:Release>,1,0>)

add_executable(aoi main.cpp)
aoi_configure(aoi)
target_link_libraries(aoi PRIVATE aoi_cli)
set_target_properties(aoi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(manuals)
add_subdirectory(mpi)
