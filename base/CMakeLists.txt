aoi_library(aoi_base numbers.cpp parallel.cpp progress.cpp setting_error.cpp version.cpp words.cpp)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS AOI_VERSION="${PROJECT_VERSION}")
target_link_libraries(aoi_base PRIVATE Threads::Threads)
