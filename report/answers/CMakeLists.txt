aoi_library(aoi_answers
  advise.cpp compare.cpp envelope.cpp evaluate.cpp export.cpp fit.cpp measure.cpp one_policy.cpp questions.cpp run.cpp
  simulate.cpp solve.cpp ../text/comparison_text.cpp ../text/layout.cpp ../text/result_text.cpp)
target_link_libraries(aoi_answers PUBLIC aoi_report)
aoi_optimise(aoi_answers $<IF:$<CONFIG:Release>,1,0>)
