# A program of its own, so that `aoi` neither needs MPI nor pays for loading it.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  message(STATUS "MPI was not found, so aoi-mpi is left out")
  return()
endif()

add_executable(aoi-mpi main.cpp ranks.cpp world.cpp)
aoi_configure(aoi-mpi)
target_link_libraries(aoi-mpi PRIVATE aoi_cli MPI::MPI_CXX Threads::Threads)
set_target_properties(aoi-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
