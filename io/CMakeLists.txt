aoi_library(aoi_io
  atomic_file.cpp fleet_table.cpp folder_lock.cpp system_json.cpp
  policy/table_csv_reader.cpp policy/table_csv_writer.cpp policy/table_files.cpp policy/table_json.cpp
  policy/views_csv.cpp policy/views_json.cpp
  tables/cells.cpp tables/column.cpp tables/decimal_marks.cpp tables/json_input.cpp tables/json_records.cpp
  tables/json_start.cpp tables/layout.cpp tables/numerals.cpp tables/prose.cpp tables/records.cpp
  tables/table_reader.cpp tables/times.cpp
  text/byte_reader.cpp text/decoder.cpp text/json_text.cpp text/text_reader.cpp)
target_link_libraries(aoi_io PUBLIC aoi_policies PRIVATE Threads::Threads ZLIB::ZLIB
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
aoi_has_inner_loops(aoi_io)
