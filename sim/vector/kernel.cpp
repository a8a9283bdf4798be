#include <algorithm>
#include <numeric>
#include <type_traits>

#include "base/progress.hpp"
#include "sim/vector/bundle.hpp"

// Elsewhere than on x86, the one vector target is that of the build.
#if !defined(__x86_64__) && !defined(HWY_COMPILE_ONLY_STATIC)
#define HWY_COMPILE_ONLY_STATIC
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/vector/kernel.cpp"
// The rules keep vectors as members, which those of SVE and RISC-V, with no size, cannot be.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#include <hwy/foreach_target.h>

#include "sim/vector/links-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace aoi::HWY_NAMESPACE {
namespace {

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

template <class Lane>
struct Block {
  explicit Block(const LinkCuts& cuts) : draws(cuts) {}

  BlockDraws draws;
  BundleState<Lane> state;
  alignas(64) std::array<std::array<Lane, bundle_lanes>, block_slots> aoi;  // after each slot
  std::size_t slots = 0;
};

// A vector of lanes' part of the bundle's state, in registers.
template <class D>
struct LaneState {
  using Field = BundleState<hn::TFromD<D>>;

  HWY_INLINE LaneState(const Field& state, std::size_t lane)
      : requesting(hn::Load(D(), &state.lanes[Field::requesting][lane])),
        request_waits(hn::Load(D(), &state.lanes[Field::request_waits][lane])),
        updating(hn::Load(D(), &state.lanes[Field::updating][lane])),
        update_waits(hn::Load(D(), &state.lanes[Field::update_waits][lane])),
        aoi(hn::Load(D(), &state.lanes[Field::aoi][lane])),
        serving_age(hn::Load(D(), &state.lanes[Field::serving_age][lane])),
        newest_age(hn::Load(D(), &state.lanes[Field::newest_age][lane])),
        memo(hn::Load(D(), &state.lanes[Field::memo][lane])) {}

  HWY_INLINE void store(Field& state, std::size_t lane) const {
    hn::Store(requesting, D(), &state.lanes[Field::requesting][lane]);
    hn::Store(request_waits, D(), &state.lanes[Field::request_waits][lane]);
    hn::Store(updating, D(), &state.lanes[Field::updating][lane]);
    hn::Store(update_waits, D(), &state.lanes[Field::update_waits][lane]);
    hn::Store(aoi, D(), &state.lanes[Field::aoi][lane]);
    hn::Store(serving_age, D(), &state.lanes[Field::serving_age][lane]);
    hn::Store(newest_age, D(), &state.lanes[Field::newest_age][lane]);
    hn::Store(memo, D(), &state.lanes[Field::memo][lane]);
  }

  hn::Vec<D> requesting, request_waits, updating, update_waits, aoi, serving_age, newest_age, memo;
};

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

// The steps of a slot, for one vector of lanes through one block. `Plain` rules out a cap and promote.
template <class D, class Rule, bool Plain>
HWY_INLINE void run_lanes(const BundleSetup& setup, Block<hn::TFromD<D>>& block, std::size_t lane, BundleSums& sums) {
  using V = hn::Vec<D>;
  const D d;
  LaneState<D> now(block.state, lane);
  auto& [requesting, request_waits, updating, update_waits, aoi, serving_age, newest_age, memo] = now;

  Rule rule(setup.policy);
  const bool promotes = !Plain && setup.promotes;
  const bool capped = !Plain && setup.cap.has_value();
  const V cap = set_at_most(d, setup.cap.value_or(0));
  const V one = hn::Set(d, 1);
  LaneSums<D> measured;

  for (std::size_t slot = 0, slots = block.slots; slot < slots; ++slot) {
    // 1. The policy may send. The request enters the idle server, else takes the buffer.
    V sent;
    if constexpr (std::is_same_v<typename Rule::View, FullLanes<D>>) {
      sent = rule.sends({requesting, request_waits, updating, update_waits, newest_age}, {block.draws, slot, lane});
    } else {
      sent = rule.sends({aoi, memo}, {block.draws, slot, lane});
    }
    request_waits = Rule::queues_requests ? hn::Or(request_waits, hn::And(sent, requesting)) : hn::Zero(d);
    requesting = hn::Or(requesting, sent);

    // 2. Each busy server may finish.
    const V arrives = hn::And(requesting, block.draws.reverse_finishes(d, slot, lane));
    const V stays = hn::AndNot(block.draws.forward_finishes(d, slot, lane), updating);
    const V lands = hn::Xor(updating, stays);
    const V peak = hn::And(lands, aoi);

    // 3 and 4. Ages grow, and a delivery sets the AoI.
    serving_age = hn::Add(serving_age, one);
    newest_age = hn::Add(newest_age, one);
    aoi = hn::IfVecThenElse(lands, serving_age, hn::Add(aoi, one));
    if (capped) {
      serving_age = hn::Min(serving_age, cap);
      newest_age = hn::Min(newest_age, cap);
      aoi = hn::Min(aoi, cap);
    }

    // 5. A new sample takes the buffer, and each free server takes what waits. Under promote, the server goes first.
    V occupied = stays;
    if (promotes) {
      serving_age = hn::IfVecThenElse(stays, serving_age, newest_age);
      occupied = hn::Or(stays, update_waits);
      update_waits = hn::And(stays, update_waits);
    }
    newest_age = hn::AndNot(arrives, newest_age);
    update_waits = hn::Or(update_waits, arrives);
    serving_age = hn::IfVecThenElse(occupied, serving_age, newest_age);
    updating = hn::Or(occupied, update_waits);
    update_waits = hn::And(occupied, update_waits);
    requesting = hn::Or(hn::Xor(requesting, arrives), request_waits);
    request_waits = hn::AndNot(arrives, request_waits);

    memo = rule.remember(memo, sent, lands);
    measured.add(aoi, peak, sent, lands);
    hn::Store(aoi, d, &block.aoi[slot][lane]);
  }

  now.store(block.state, lane);
  measured.add_to(sums);
  if constexpr (std::is_base_of_v<TableLookUp<D>, Rule>)
    sums.met_missing_row = sums.met_missing_row || rule.met_missing_row();
}

// The same steps on GeneralLinks.
template <class D>
HWY_NOINLINE void run_general_lanes(const BundleSetup& setup, Block<hn::TFromD<D>>& block, std::size_t lane,
                                    BundleSums& sums) {
  using V = hn::Vec<D>;
  using Field = BundleState<hn::TFromD<D>>;
  const D d;
  const GeneralLinks& links = *setup.general;
  LaneState<D> now(block.state, lane);
  auto& [requesting, request_waits, updating, update_waits, aoi, serving_age, newest_age, memo] = now;
  ServerLanes<D> reverse(links, 0, hn::Load(d, &block.state.lanes[Field::request_left][lane]));
  ServerLanes<D> forward(links, 1, hn::Load(d, &block.state.lanes[Field::update_left][lane]));
  AnyRule<D> rule(setup.policy);
  const V requests_wait = flag_if(d, links.reverse_queue.places() > 0);
  const V drops_if_busy = flag_if(d, links.forward_queue == Queue::none());
  const V drops_if_waiting = flag_if(d, links.forward_queue.kind() == Queue::Kind::fifo);
  const bool server_goes_first = setup.promotes || links.forward_queue != Queue();
  const V cap = set_at_most(d, setup.cap.value_or(INT32_MAX));
  const V one = hn::Set(d, 1);
  LaneSums<D> measured;
  V requests_served = hn::Zero(d), samples = hn::Zero(d), updates_served = hn::Zero(d);

  for (std::size_t slot = 0, slots = block.slots; slot < slots; ++slot) {
    const Toss toss{block.draws, slot, lane};
    const V sent = rule.sends({requesting, request_waits, updating, update_waits, newest_age}, {aoi, memo}, toss);
    request_waits = hn::Or(request_waits, hn::And(hn::And(sent, requests_wait), requesting));
    requesting = hn::Or(requesting, sent);
    reverse.preempt(sent);

    const V request_leaves = reverse.serve(requesting, toss);
    const V update_leaves = forward.serve(updating, toss);
    const V lands = forward.unless_lost(update_leaves, toss);
    const V peak = hn::And(lands, aoi);
    requesting = hn::Or(hn::Xor(requesting, request_leaves), request_waits);
    request_waits = hn::AndNot(request_leaves, request_waits);

    serving_age = hn::Min(hn::Add(serving_age, one), cap);
    newest_age = hn::Min(hn::Add(newest_age, one), cap);
    aoi = hn::IfVecThenElse(lands, serving_age, hn::Min(hn::Add(aoi, one), cap));

    V occupied = hn::Xor(updating, update_leaves);
    if (server_goes_first) {
      const V stays = occupied;
      serving_age = hn::IfVecThenElse(stays, serving_age, newest_age);
      occupied = hn::Or(stays, update_waits);
      update_waits = hn::And(stays, update_waits);
    }
    const V is_full = hn::Or(hn::And(drops_if_busy, occupied), hn::And(drops_if_waiting, update_waits));
    const V arrives = reverse.unless_lost(request_leaves, toss);
    const V sampled = hn::AndNot(is_full, arrives);
    occupied = hn::AndNot(forward.preempt(sampled), occupied);
    update_waits = hn::Or(update_waits, sampled);
    updating = hn::Or(occupied, update_waits);
    update_waits = hn::And(occupied, update_waits);
    // After a loss, the AoI is the newest age again.
    newest_age = hn::IfVecThenElse(updating, hn::AndNot(sampled, newest_age), aoi);
    serving_age = hn::IfVecThenElse(occupied, serving_age, newest_age);

    memo = rule.remember(memo, sent, lands);
    requests_served = hn::Sub(requests_served, request_leaves);
    samples = hn::Sub(samples, arrives);
    updates_served = hn::Sub(updates_served, update_leaves);
    measured.add(aoi, peak, sent, lands);
    hn::Store(aoi, d, &block.aoi[slot][lane]);
  }

  now.store(block.state, lane);
  hn::Store(reverse.left(), d, &block.state.lanes[Field::request_left][lane]);
  hn::Store(forward.left(), d, &block.state.lanes[Field::update_left][lane]);
  measured.add_to(sums);
  sums.requests_served += total_of<D>(requests_served);
  sums.samples += total_of<D>(samples);
  sums.updates_served += total_of<D>(updates_served);
  sums.met_missing_row = sums.met_missing_row || rule.met_missing_row();
}

template <class D, class Rule>
HWY_NOINLINE void run_block_by(const BundleSetup& setup, Block<hn::TFromD<D>>& block, BundleSums& sums) {
  constexpr bool worth_a_plain_copy = sizeof(hn::TFromD<D>) == 1 && !std::is_base_of_v<TableLookUp<D>, Rule>;
  for (std::size_t lane = 0; lane < bundle_lanes; lane += hn::Lanes(D())) {
    if (worth_a_plain_copy && !setup.promotes && !setup.cap) {
      run_lanes<D, Rule, worth_a_plain_copy>(setup, block, lane, sums);
    } else {
      run_lanes<D, Rule, false>(setup, block, lane, sums);
    }
  }
}

template <class D>
void run_block(const BundleSetup& setup, Block<hn::TFromD<D>>& block, BundleSums& sums) {
  if (setup.general) {
    for (std::size_t lane = 0; lane < bundle_lanes; lane += hn::Lanes(D()))
      run_general_lanes<D>(setup, block, lane, sums);
    return;
  }
  switch (setup.policy.shape) {
    using enum LanePolicy::Shape;
    case coin: return run_block_by<D, CoinRule<D>>(setup, block, sums);
    case beat: return run_block_by<D, BeatRule<D>>(setup, block, sums);
    case thresholds: return run_block_by<D, ThresholdRule<D>>(setup, block, sums);
    case sink_thresholds: return run_block_by<D, SinkThresholdRule<D>>(setup, block, sums);
    case table: return run_block_by<D, TableRule<D>>(setup, block, sums);
    case sink_table: return run_block_by<D, SinkTableRule<D>>(setup, block, sums);
  }
}

template <class D>
std::int64_t count_above(const Block<hn::TFromD<D>>& block, int deadline) {
  const D d;
  const auto least = set_at_most(d, deadline + 1);
  std::int64_t total = 0;
  for (std::size_t lane = 0; lane < bundle_lanes; lane += hn::Lanes(d)) {
    auto counts = hn::Zero(d);
    for (std::size_t slot = 0; slot < block.slots; ++slot) {
      counts = hn::Sub(counts, flag_if_at_least(d, hn::Load(d, &block.aoi[slot][lane]), least));
    }
    total += total_of<D>(counts);
  }
  return total;
}

// The largest value that a lane may have to hold during the next block. No age exceeds the AoI.
template <class Lane>
std::uint64_t room_needed(const BundleSetup& setup, const BundleState<Lane>& state) {
  const hn::CappedTag<Lane, bundle_lanes> d;
  auto most = hn::Zero(d);
  for (std::size_t lane = 0; lane < bundle_lanes; lane += hn::Lanes(d))
    most = hn::Max(most, hn::Load(d, &state.lanes[BundleState<Lane>::aoi][lane]));
  // Most blocks pass this test, which is far quicker than finding the largest lane.
  constexpr Lane young = UINT8_MAX - block_slots - 1;
  const Lane oldest = hn::AllFalse(d, hn::Gt(most, hn::Set(d, young))) ? young : std::ranges::max(lanes_of(d, most));
  const std::uint64_t age =
      std::min<std::uint64_t>(oldest + std::uint64_t{block_slots}, setup.cap ? *setup.cap : UINT64_MAX);
  return std::max<std::uint64_t>(age + 1, setup.policy.timer.start + setup.policy.timer.period);
}

template <class To, class From>
void convert(const BundleState<From>& from, BundleState<To>& to) {
  for (int field = 0; field < BundleState<To>::fields; ++field) {
    const bool is_flag = field < BundleState<To>::aoi;
    std::ranges::transform(from.lanes[field], to.lanes[field].begin(), [is_flag](From value) {
      return is_flag && value != 0 ? hwy::LimitsMax<To>() : static_cast<To>(value);
    });
  }
}

// Runs blocks while the ages fit the lanes, and for wide lanes only until narrower ones are worth another try.
// Returns the number of slots that are left.
template <class Lane>
std::int64_t run_while_fitting(const BundleSetup& setup, Bundle& bundle, std::int64_t slots) {
  using D = hn::CappedTag<Lane, bundle_lanes>;
  constexpr std::int64_t most_blocks = sizeof(Lane) == 1 ? INT64_MAX : 32;
  BundleSums& sums = bundle.sums;
  Block<Lane> block(setup.cuts);
  convert(bundle.state, block.state);
  for (std::int64_t blocks = 0; blocks < most_blocks && slots > 0; ++blocks) {
    checkpoint("simulating");
    const std::uint64_t room = room_needed(setup, block.state);
    if (room > hwy::LimitsMax<Lane>()) break;
    block.slots = std::min<std::size_t>(slots, block_slots);
    slots -= static_cast<std::int64_t>(block.slots);
    if (setup.general) {
      block.draws.fill_general(bundle.generators, block.slots, setup.policy.tosses_coins, *setup.general);
    } else {
      block.draws.fill(bundle.generators, block.slots, setup.policy.tosses_coins);
    }
    run_block<D>(setup, block, sums);

    for (std::size_t i = 0; i < setup.deadlines.size(); ++i) sums.late[i] += count_above<D>(block, setup.deadlines[i]);
    if (sums.by_age.size() < room) sums.by_age.resize(room);
    const std::size_t first = bundle.generators.shared() & (setup.sampling_stride - 1);
    for (std::size_t slot = first; slot < block.slots; slot += setup.sampling_stride) {
      for (const Lane aoi : block.aoi[slot]) ++sums.by_age[aoi];
    }
  }
  convert(block.state, bundle.state);
  return slots;
}

void run(const BundleSetup& setup, Bundle& bundle, std::int64_t slots) {
  while (slots > 0) {
    const std::uint64_t room = room_needed(setup, bundle.state);
    if (room > oldest_lane_age) return void(bundle.sums.overflowed = true);
    slots = room <= UINT8_MAX    ? run_while_fitting<std::uint8_t>(setup, bundle, slots)
            : room <= UINT16_MAX ? run_while_fitting<std::uint16_t>(setup, bundle, slots)
                                 : run_while_fitting<std::uint32_t>(setup, bundle, slots);
  }
}

void draw_only(BundleGenerators& generators, std::int64_t slots) {
  alignas(64) BlockDraws::Bytes bytes;
  for (; slots > 0; slots -= block_slots) {
    BlockDraws::fill_bytes(generators, block_slots, bytes);
    generators.shared.a ^=
        bytes[generators.shared() % block_slots][generators.shared.a % bundle_words];  // keeps the stores
  }
}

}  // namespace

Kernel kernel() { return {hwy::TargetName(HWY_TARGET), run, draw_only}; }

}  // namespace aoi::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace aoi {

// Highway's own choice lives in its shared library, which spends 7 ms calibrating a timer whenever it is loaded:
// twice the time of a whole `aoi solve`. So only its headers are used, and the compiler tells what the processor has.
std::vector<Kernel> kernels() {
  std::vector<Kernel> found;
#ifdef __x86_64__
  const bool sse4 =
      __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("aes");
  const bool avx2 =
      sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx3 = avx2 && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl");
  using Maker = Kernel (*)();
  for (const Maker make :
       {avx3 ? Maker(HWY_CHOOSE_AVX3(kernel)) : nullptr, avx2 ? Maker(HWY_CHOOSE_AVX2(kernel)) : nullptr,
        sse4 ? Maker(HWY_CHOOSE_SSE4(kernel)) : nullptr}) {
    if (make && make != &HWY_STATIC_DISPATCH(kernel)) found.push_back(make());
  }
#endif
  found.push_back(HWY_STATIC_DISPATCH(kernel)());
  return found;
}

}  // namespace aoi
#endif
