# Stands in for the project when .ci/python makes its wheel, so that what build/ holds is not compiled again.
cmake_minimum_required(VERSION 3.25)
project(prebuilt-wheel LANGUAGES NONE)

set(built ${PROJECT_SOURCE_DIR}/../../build)
file(GLOB module ${built}/python/_core.*)
add_custom_target(aoi)
add_custom_target(aoi_python)
install(PROGRAMS ${module} DESTINATION twoway_aoi COMPONENT python)
install(PROGRAMS ${built}/aoi DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
