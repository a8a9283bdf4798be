// Highway compiles this file once for each instruction set, hence the guard that toggles.
#if defined(AOI_SIM_VECTOR_SUMS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef AOI_SIM_VECTOR_SUMS_INL
#undef AOI_SIM_VECTOR_SUMS_INL
#else
#define AOI_SIM_VECTOR_SUMS_INL
#endif

#include <numeric>

#include "sim/vector/draws-inl.hpp"

// Sums over lanes and slots that cannot overflow within a block.
HWY_BEFORE_NAMESPACE();
namespace aoi::HWY_NAMESPACE {

template <class D>
auto lanes_of(D d, hn::Vec<D> vector) {
  std::array<hn::TFromD<D>, hn::MaxLanes(D())> lanes;
  hn::StoreU(vector, d, lanes.data());
  return lanes;
}

template <class D>
std::uint64_t sum_of_lanes(D d, hn::Vec<D> vector) {
  const auto lanes = lanes_of(d, vector);
  return std::accumulate(lanes.begin(), lanes.end(), std::uint64_t{0});
}

// Adds up a block's vectors with no overflow, by keeping the two halves of each lane apart.
template <class D, bool IsBytes = sizeof(hn::TFromD<D>) == 1>
class Sum {
 public:
  HWY_INLINE Sum() : low_(hn::Zero(D())), high_(hn::Zero(D())) {}
  HWY_INLINE void add(hn::Vec<D> values) {
    low_ = hn::Add(low_, hn::And(values, hn::Set(D(), (1U << half) - 1)));
    high_ = hn::Add(high_, hn::ShiftRight<half>(values));
  }
  HWY_INLINE std::uint64_t total() const { return sum_of_lanes(D(), low_) + (sum_of_lanes(D(), high_) << half); }

 private:
  static constexpr int half = 4 * sizeof(hn::TFromD<D>);
  hn::Vec<D> low_, high_;
};

template <class D>
class Sum<D, true> {
 public:
  HWY_INLINE Sum() : sums_(hn::Zero(Wide())) {}
  HWY_INLINE void add(hn::Vec<D> values) { sums_ = hn::Add(sums_, hn::SumsOf8(values)); }
  HWY_INLINE std::uint64_t total() const { return sum_of_lanes(Wide(), sums_); }

 private:
  using Wide = hn::DFromV<decltype(hn::SumsOf8(hn::Zero(D())))>;
  hn::Vec<Wide> sums_;
};

template <class D>
HWY_INLINE std::int64_t total_of(hn::Vec<D> counts) {
  Sum<D> sum;
  sum.add(counts);
  return static_cast<std::int64_t>(sum.total());
}

// What a vector of lanes measures in one block.
template <class D>
class LaneSums {
 public:
  using V = hn::Vec<D>;

  HWY_INLINE LaneSums() : requests_(hn::Zero(D())), deliveries_(hn::Zero(D())) {}

  HWY_INLINE void add(V aoi, V peak, V sent, V lands) {
    aoi_.add(aoi);
    peaks_.add(peak);
    requests_ = hn::Sub(requests_, sent);
    deliveries_ = hn::Sub(deliveries_, lands);
  }

  HWY_INLINE void add_to(BundleSums& sums) const {
    sums.aoi += aoi_.total();
    sums.peaks += peaks_.total();
    sums.requests += total_of<D>(requests_);
    sums.deliveries += total_of<D>(deliveries_);
  }

 private:
  Sum<D> aoi_, peaks_;
  V requests_, deliveries_;
};

}  // namespace aoi::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
