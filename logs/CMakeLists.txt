aoi_library(aoi_logs
  assumptions.cpp clock_jumps.cpp delay_log.cpp fit.cpp loss_fit.cpp measure.cpp open_records.cpp pacing.cpp
  poll_log.cpp probe_log.cpp reading.cpp real_time.cpp row_test.cpp sawtooth.cpp selection.cpp slotting.cpp
  time_column.cpp time_pair.cpp widening.cpp
  lines/block_records.cpp lines/influx_records.cpp lines/line_parts.cpp lines/line_records.cpp lines/ping_line.cpp
  lines/ping_summary.cpp
  probes/counter.cpp probes/counter_check.cpp probes/counts.cpp probes/delay_checks.cpp probes/delay_column.cpp
  probes/ended_runs.cpp probes/find_delays.cpp probes/groups.cpp probes/host_fields.cpp probes/hosts.cpp
  probes/missing_zeros.cpp probes/number_set.cpp probes/numbering.cpp probes/numbering_warnings.cpp probes/outcomes.cpp
  probes/overdue_replies.cpp probes/pooling_guard.cpp probes/probe_fields.cpp probes/run_builder.cpp
  probes/run_summary.cpp probes/shared_channel.cpp probes/siblings.cpp probes/stray_rows.cpp probes/summary_fields.cpp)
target_link_libraries(aoi_logs PUBLIC aoi_io)
aoi_has_inner_loops(aoi_logs)
