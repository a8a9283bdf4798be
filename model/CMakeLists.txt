aoi_library(aoi_model link.cpp objective.cpp results.cpp system.cpp)
target_link_libraries(aoi_model PUBLIC aoi_base)
