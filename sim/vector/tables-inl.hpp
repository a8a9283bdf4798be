// Highway compiles this file once for each instruction set, hence the guard that toggles.
#if defined(AOI_SIM_VECTOR_TABLES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef AOI_SIM_VECTOR_TABLES_INL
#undef AOI_SIM_VECTOR_TABLES_INL
#else
#define AOI_SIM_VECTOR_TABLES_INL
#endif

#include "sim/vector/rules-inl.hpp"

// The rules that follow a table.
HWY_BEFORE_NAMESPACE();
namespace aoi::HWY_NAMESPACE {

template <class D>
class TableLookUp {
 public:
  static constexpr bool queues_requests = true;

  explicit TableLookUp(const LanePolicy& policy)
      : policy_(policy), oldest_(set_at_most(D(), policy.oldest)), highest_(hn::Zero(Bytes())) {
    std::ranges::transform(policy.table, rows_.begin(), [](const auto& row) { return row.data(); });
  }

  HWY_INLINE bool met_missing_row() const { return !hn::AllFalse(Bytes(), hn::Gt(highest_, hn::Zero(Bytes()))); }

 protected:
  // The row is 3 * group + member, where each of the two is the count of set flags in its pair.
  struct Row {
    std::array<hn::Vec<D>, 2> group, member;
  };

  HWY_INLINE hn::Vec<D> look_up(const Row& row, hn::Vec<D> age, const Toss& toss) {
    const std::uint64_t dither = toss.draws.coin_dither(toss.slot) + certain;  // takes 128 off each level
    const auto levels = levels_of(row, hn::Min(age, oldest_), dither);
    highest_ = hn::Max(highest_, levels);
    return toss.draws.coin_shows(D(), toss.slot, toss.lane, levels);
  }

 private:
  using Bytes = hn::Rebind<std::int8_t, D>;

  HWY_INLINE hn::Vec<Bytes> levels_of(const Row& row, hn::Vec<D> age, std::uint64_t dither) const {
    constexpr std::size_t count = hn::MaxLanes(D());
    if constexpr (sizeof(hn::TFromD<D>) == 1 && count >= 16) {
      if (!policy_.pages.empty()) return levels_by_shuffling(row, age, dither);
    }
    // Lane by lane: a gather instruction is no faster.
    const auto groups = hn::Add(row.group[0], row.group[1]);  // a set flag is -1
    const auto negated = hn::Add(hn::Add(hn::Add(groups, groups), groups), hn::Add(row.member[0], row.member[1]));
    alignas(64) std::array<hn::TFromD<D>, count> rows, ages;
    alignas(64) std::array<std::int8_t, count> found;
    hn::Store(hn::Sub(hn::Zero(D()), negated), D(), rows.data());
    hn::Store(age, D(), ages.data());
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < count; ++i) found[i] = static_cast<std::int8_t>(level(rows_[rows[i]][ages[i]], dither));
    return hn::Load(Bytes(), found.data());
  }

  HWY_INLINE hn::Vec<Bytes> levels_by_shuffling(const Row& row, hn::Vec<D> age, std::uint64_t dither) const {
    using V = hn::Vec<D>;
    const D d;
    const V in_page = hn::And(age, hn::Set(d, 15));
    V to_page = hn::Xor(age, in_page);
    V codes = hn::Zero(d);
    for (const LanePolicy::Page& page : policy_.pages) {
      V found = hn::TableLookupBytes(hn::LoadDup128(d, page[0].data()), in_page);
      found = hn::IfVecThenElse(row.group[0], hn::TableLookupBytes(hn::LoadDup128(d, page[1].data()), in_page), found);
      found = hn::IfVecThenElse(row.group[1], hn::TableLookupBytes(hn::LoadDup128(d, page[2].data()), in_page), found);
      codes = hn::IfThenElse(hn::Eq(to_page, hn::Zero(d)), found, codes);
      to_page = hn::Sub(to_page, hn::Set(d, 16));
    }
    const V own_bits = hn::IfVecThenElse(row.member[1], hn::Set(d, 0x30),
                                         hn::IfVecThenElse(row.member[0], hn::Set(d, 0x0C), hn::Set(d, 0x03)));
    const V code = hn::And(codes, own_bits);
    const auto low_clear = hn::Eq(hn::And(code, hn::Set(d, 0x15)), hn::Zero(d));
    const auto high_clear = hn::Eq(hn::And(code, hn::Set(d, 0x2A)), hn::Zero(d));
    const auto level_of = [&](std::size_t i) { return static_cast<std::uint8_t>(level(policy_.palette[i], dither)); };
    const std::array<V, 4> levels{hn::Set(d, level_of(0)), hn::Set(d, level_of(1)), hn::Set(d, level_of(2)),
                                  hn::Set(d, level_of(3))};
    return hn::BitCast(Bytes(), hn::IfThenElse(high_clear, hn::IfThenElse(low_clear, levels[0], levels[1]),
                                               hn::IfThenElse(low_clear, levels[2], levels[3])));
  }

  const LanePolicy& policy_;
  hn::Vec<D> oldest_;
  hn::Vec<Bytes> highest_;
  std::array<const FixedChance*, 9> rows_{};
};

template <class D>
class TableRule : public TableLookUp<D>, public Memoryless<D> {
 public:
  using View = FullLanes<D>;
  using TableLookUp<D>::TableLookUp;

  HWY_INLINE hn::Vec<D> sends(const View& view, const Toss& toss) {
    return this->look_up({{view.requesting, view.request_waits}, {view.updating, view.update_waits}}, view.newest_age,
                         toss);
  }
};

template <class D>
class SinkTableRule : public TableLookUp<D>, public CountsUnanswered<D> {
 public:
  using View = SinkLanes<D>;
  using TableLookUp<D>::TableLookUp;

  HWY_INLINE hn::Vec<D> sends(const View& view, const Toss& toss) {
    const D d;
    const auto from_three = flag_if_at_least(d, view.memo, hn::Set(d, 3));
    const auto rest = hn::Sub(view.memo, hn::And(from_three, hn::Set(d, 3)));
    return this->look_up(
        {{from_three, hn::Zero(d)}, {flag_if_at_least(d, rest, hn::Set(d, 1)), flag_if_equal(d, rest, hn::Set(d, 2))}},
        view.aoi, toss);
  }
};

}  // namespace aoi::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
