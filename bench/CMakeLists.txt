find_package(benchmark REQUIRED)

# The peer gets every advantage that the compiler can give it on this machine.
add_executable(textbook textbook.cpp)
target_compile_features(textbook PRIVATE cxx_std_20)
target_compile_options(textbook PRIVATE -O3 -march=native)
target_link_libraries(textbook PRIVATE Boost::headers)

add_executable(in_process in_process.cpp)
aoi_configure(in_process)
target_link_libraries(in_process PRIVATE aoi_experiments benchmark::benchmark)

add_custom_target(benchmarks DEPENDS aoi textbook in_process)
