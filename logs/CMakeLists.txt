aoi_library(aoi_logs
  assumptions.cpp delay_log.cpp delay_table.cpp fit.cpp loss_fit.cpp measure.cpp ping.cpp ping_line.cpp probe_log.cpp
  reading.cpp real_time.cpp slotting.cpp time_column.cpp widening.cpp)
target_link_libraries(aoi_logs PUBLIC aoi_io)
aoi_optimise(aoi_logs $<IF:$<CONFIG:Release>,2,0>)
