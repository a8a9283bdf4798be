// Highway compiles this file once for each instruction set, hence the guard that toggles.
#if defined(AOI_SIM_VECTOR_LINKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef AOI_SIM_VECTOR_LINKS_INL
#undef AOI_SIM_VECTOR_LINKS_INL
#else
#define AOI_SIM_VECTOR_LINKS_INL
#endif

#include "sim/vector/tables-inl.hpp"

// GeneralLinks for a vector of lanes. What differs between systems is in flags, so that one copy of the kernel serves
// all.
HWY_BEFORE_NAMESPACE();
namespace aoi::HWY_NAMESPACE {

template <class D>
HWY_INLINE hn::Vec<D> flag_if(D d, bool holds) {
  return set_at_most(d, holds ? UINT32_MAX : 0);
}

// One link's server, which counts its packet's delay down.
template <class D>
class ServerLanes {
 public:
  using V = hn::Vec<D>;

  HWY_INLINE ServerLanes(const GeneralLinks& links, std::size_t link, V left)
      : link_(link),
        forgets_(flag_if(D(), links.odds[link].is_geometric())),
        preempts_(flag_if(D(), (link == 0 ? links.reverse_queue : links.forward_queue) == Queue::preempt())),
        left_(left) {}

  HWY_INLINE V left() const { return left_; }

  // Gives the lanes in which the newcomer takes the server.
  HWY_INLINE V preempt(V newcomer) {
    const V restarts = hn::And(newcomer, preempts_);
    left_ = hn::AndNot(restarts, left_);
    return restarts;
  }

  // Gives the lanes in which the packet finishes.
  HWY_INLINE V serve(V busy, const Toss& toss) {
    const D d;
    const V current =
        hn::IfThenElse(hn::Eq(left_, hn::Zero(d)), toss.draws.delay(d, link_, toss.slot, toss.lane), left_);
    const V next = hn::Sub(current, hn::Set(d, 1));
    left_ = hn::And(hn::AndNot(forgets_, busy), next);
    return hn::And(busy, flag_if_equal(d, next, hn::Zero(d)));
  }

  HWY_INLINE V unless_lost(V finishes, const Toss& toss) const {
    return hn::AndNot(toss.draws.loses(D(), link_, toss.slot, toss.lane), finishes);
  }

 private:
  std::size_t link_;
  V forgets_, preempts_, left_;
};

// The rule of any shape, chosen in each slot by a branch that never changes.
template <class D>
class AnyRule {
 public:
  using V = hn::Vec<D>;
  using Shape = LanePolicy::Shape;

  explicit AnyRule(const LanePolicy& policy)
      : shape_(policy.shape),
        coin_(policy),
        beat_(policy),
        thresholds_(policy),
        sink_thresholds_(policy),
        table_(policy),
        sink_table_(policy) {}

  HWY_INLINE V sends(const FullLanes<D>& all, const SinkLanes<D>& sink, const Toss& toss) {
    if (shape_ == Shape::beat) return beat_.sends(sink, toss);
    if (shape_ == Shape::coin) return coin_.sends(sink, toss);
    if (shape_ == Shape::thresholds) return thresholds_.sends(all, toss);
    if (shape_ == Shape::sink_thresholds) return sink_thresholds_.sends(sink, toss);
    return shape_ == Shape::table ? table_.sends(all, toss) : sink_table_.sends(sink, toss);
  }

  HWY_INLINE V remember(V memo, V sent, V delivered) const {
    if (shape_ == Shape::beat) return beat_.remember(memo, sent, delivered);
    return shape_ == Shape::sink_thresholds || shape_ == Shape::sink_table ? sink_table_.remember(memo, sent, delivered)
                                                                           : memo;
  }

  HWY_INLINE bool met_missing_row() const { return table_.met_missing_row() || sink_table_.met_missing_row(); }

 private:
  Shape shape_;
  CoinRule<D> coin_;
  BeatRule<D> beat_;
  ThresholdRule<D> thresholds_;
  SinkThresholdRule<D> sink_thresholds_;
  TableRule<D> table_;
  SinkTableRule<D> sink_table_;
};

}  // namespace aoi::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
