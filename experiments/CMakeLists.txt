aoi_library(aoi_experiments agreement.cpp choose_policy.cpp compare.cpp verdicts.cpp)
target_link_libraries(aoi_experiments PUBLIC aoi_solver aoi_sim)

# The rest serves the command alone, and is no part of the installed library.
if(NOT AOI_BUILD_COMMAND)
  return()
endif()

aoi_library(aoi_jobs
  export.cpp flags.cpp job.cpp log_json.cpp log_options.cpp number_table.cpp result_json.cpp settings.cpp
  trace_file.cpp)
target_link_libraries(aoi_jobs PUBLIC aoi_experiments aoi_logs nlohmann_json::nlohmann_json)
aoi_optimise(aoi_jobs $<IF:$<CONFIG:Release>,2,0>)
add_subdirectory(advise)
add_subdirectory(sweep)
