aoi_library(aoi_advise advice_json.cpp advise.cpp advise_flags.cpp path.cpp polling_rule.cpp rule_search.cpp)
target_link_libraries(aoi_advise PUBLIC aoi_jobs)
aoi_optimise(aoi_advise $<IF:$<CONFIG:Release>,2,0>)
