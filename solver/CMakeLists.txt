aoi_library(aoi_solver
  law/dynamics.cpp explicit_model.cpp markov/linear_algebra.cpp make_policy.cpp solve.cpp tune.cpp
  exact/age_stream.cpp exact/chain.cpp exact/chain_charges.cpp exact/cycle_walk.cpp exact/evaluation.cpp
  markov/long_run.cpp exact/moments.cpp markov/flows.cpp
  optimal/budget.cpp optimal/one_age.cpp optimal/strategy.cpp optimal/reduced_model.cpp optimal/rvi.cpp optimal/stencil.cpp)
target_link_libraries(aoi_solver PUBLIC aoi_io PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)
