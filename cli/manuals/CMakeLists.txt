# The man page and the completion are written by a program, which a cross build cannot run.
if(CMAKE_CROSSCOMPILING)
  return()
endif()

add_executable(aoi-manuals main.cpp completion.cpp man_page.cpp)
aoi_configure(aoi-manuals)
aoi_optimise(aoi-manuals 0)
target_link_libraries(aoi-manuals PRIVATE aoi_cli)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/aoi.1 ${PROJECT_BINARY_DIR}/aoi.bash
                   COMMAND aoi-manuals ${PROJECT_BINARY_DIR} DEPENDS aoi-manuals)
add_custom_target(manuals ALL DEPENDS ${PROJECT_BINARY_DIR}/aoi.1 ${PROJECT_BINARY_DIR}/aoi.bash)
