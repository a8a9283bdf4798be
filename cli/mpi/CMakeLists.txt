# A program of its own, so that `aoi` neither needs MPI nor pays for loading it.
set(MPI_CXX_SKIP_MPICXX ON)

# find_package(MPI) ends the whole configure if the compiler wrapper is there and its headers are not.
find_program(MPI_CXX_COMPILER NAMES mpicxx mpic++ HINTS ${MPI_HOME} ENV MPI_HOME PATH_SUFFIXES bin)
if(MPI_CXX_COMPILER)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/has_headers.cpp "#include <mpi.h>\n")
  execute_process(COMMAND ${MPI_CXX_COMPILER} -E ${CMAKE_CURRENT_BINARY_DIR}/has_headers.cpp
                  RESULT_VARIABLE lacks_headers OUTPUT_QUIET ERROR_QUIET)
  if(lacks_headers)
    message(STATUS "MPI lacks its headers (on Debian, libopenmpi-dev), so aoi-mpi is left out")
    return()
  endif()
endif()
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  message(STATUS "MPI was not found, so aoi-mpi is left out")
  return()
endif()

add_executable(aoi-mpi main.cpp ranks.cpp world.cpp)
aoi_configure(aoi-mpi)
target_link_libraries(aoi-mpi PRIVATE aoi_cli MPI::MPI_CXX Threads::Threads)
set_target_properties(aoi-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
