// For Highway kernels: moves the chosen 64-bit lanes of vectors to their front. Highway 1.0's own Compress is no use
// with GCC, which copies its table to the stack at every call. Include this after <hwy/highway.h>; like that, it is
// compiled once for each instruction set.
#if defined(GERMGRAIN_COMPACTION_TOGGLE) == defined(HWY_TARGET_TOGGLE)
#ifdef GERMGRAIN_COMPACTION_TOGGLE
#undef GERMGRAIN_COMPACTION_TOGGLE
#else
#define GERMGRAIN_COMPACTION_TOGGLE
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace germgrain::compaction::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// For each set of eight lanes, the indices of their 32-bit halves.
inline constexpr auto chosen_halves = [] {
  std::array<std::array<uint8_t, 16>, 256> table{};
  for (unsigned set = 0; set < 256; ++set)
    for (unsigned half = 0, count = 0; half < 16; ++half)
      if ((set >> half / 2 & 1) != 0) table[set][count++] = static_cast<uint8_t>(half);
  return table;
}();

/// For vectors of at most eight lanes.
template <class Tag>
class Compaction {
 public:
  HWY_INLINE Compaction(Tag d, hn::Mask<Tag> chosen) {
    uint8_t bits[8] = {};
    hn::StoreMaskBits(d, chosen, bits);
    chosen_ = bits[0];
  }
  size_t count() const { return std::popcount(chosen_); }

  /// Writes a whole vector, of which the first count() lanes are the chosen.
  template <class Vector>
  HWY_INLINE void store(Vector lanes, void* to) const {
    const hn::Repartition<uint32_t, Tag> d;
    const auto halves = hn::PromoteTo(d, hn::LoadU(hn::Rebind<uint8_t, decltype(d)>(), chosen_halves[chosen_].data()));
    hn::StoreU(hn::TableLookupLanes(hn::BitCast(d, lanes), hn::IndicesFromVec(d, halves)), d,
               static_cast<uint32_t*>(to));
  }

 private:
  unsigned chosen_;
};

}  // namespace germgrain::compaction::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
