aoi_library(aoi_logs
  delay_log.cpp delay_table.cpp fit.cpp measure.cpp ping.cpp ping_line.cpp probe_log.cpp reading.cpp real_time.cpp
  slotting.cpp time_column.cpp)
target_link_libraries(aoi_logs PUBLIC aoi_io)
aoi_optimise(aoi_logs $<IF:$<CONFIG:Release>,2,0>)
