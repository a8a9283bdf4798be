aoi_library(aoi_solver
  dynamics.cpp explicit_model.cpp linear_algebra.cpp make_policy.cpp solve.cpp tune.cpp
  exact/age_stream.cpp exact/chain.cpp exact/chain_charges.cpp exact/cycle_walk.cpp exact/evaluation.cpp
  exact/long_run.cpp exact/moments.cpp exact/sweep.cpp
  optimal/budget.cpp optimal/fast.cpp optimal/plan.cpp optimal/reduced_model.cpp optimal/rvi.cpp optimal/stencil.cpp)
target_link_libraries(aoi_solver PUBLIC aoi_io PRIVATE $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)
