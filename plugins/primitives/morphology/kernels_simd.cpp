// The inner loops of morphology, compiled by Highway for each instruction set and chosen at run time.
#include "kernels.hpp"

#include <cmath>
#include <utility>

#include <germgrain/toolkit/simd.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "morphology/kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace germgrain::primitives::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Byte = std::uint8_t;
using Bytes = hn::ScalableTag<Byte>;
using ByteTaps = std::span<const Tap<Byte>>;

/// Four vectors at a time, so that each tap is fetched once for four independent chains.
template <bool Eroding, bool Flat, class Sink>
HWY_INLINE void sweep(const Byte* in, ByteTaps taps, std::size_t count, Sink& sink) {
  const Bytes d;
  const std::size_t lanes = hn::Lanes(d);
  for (std::size_t i = 0; i < count; i += 4 * lanes) {
    auto v0 = hn::Set(d, Eroding ? 255 : 0), v1 = v0, v2 = v0, v3 = v0;
    for (const Tap<Byte>& tap : taps) {
      const Byte* from = Eroding ? in + i + tap.offset : in + i - tap.offset;
      const auto depth = hn::Set(d, tap.depth);
      const auto take = [&](auto& extreme, const Byte* at) HWY_ATTR {
        const auto value = hn::LoadU(d, at);
        if constexpr (Eroding) {
          extreme = hn::Min(extreme, Flat ? value : hn::SaturatedAdd(value, depth));
        } else {
          extreme = hn::Max(extreme, Flat ? value : hn::SaturatedSub(value, depth));
        }
      };
      take(v0, from);
      take(v1, from + lanes);
      take(v2, from + 2 * lanes);
      take(v3, from + 3 * lanes);
    }
    sink(v0, i);
    sink(v1, i + lanes);
    sink(v2, i + 2 * lanes);
    sink(v3, i + 3 * lanes);
  }
}

/// A flat element of few pixels, with all its offsets in registers: one instruction a tap, and 1.6 times as fast.
template <bool Eroding, class Sink, std::size_t... K>
HWY_INLINE void sweep_unrolled(const Byte* in, ByteTaps taps, std::size_t count, Sink& sink,
                               std::index_sequence<K...> /*later_taps*/) {
  const Bytes d;
  const Byte* const from[] = {in + (Eroding ? 1 : -1) * taps[0].offset,
                              in + (Eroding ? 1 : -1) * taps[K + 1].offset...};
  for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
    auto v = hn::LoadU(d, from[0] + i);
    ((v = Eroding ? hn::Min(v, hn::LoadU(d, from[K + 1] + i)) : hn::Max(v, hn::LoadU(d, from[K + 1] + i))), ...);
    sink(v, i);
  }
}

template <bool Eroding, std::size_t Count = 9, class Sink>
HWY_INLINE void sweep_flat(const Byte* in, ByteTaps taps, std::size_t count, Sink& sink) {
  if constexpr (Count < 2) {
    sweep<Eroding, true>(in, taps, count, sink);
  } else if (taps.size() == Count) {
    sweep_unrolled<Eroding>(in, taps, count, sink, std::make_index_sequence<Count - 1>());
  } else {
    sweep_flat<Eroding, Count - 1>(in, taps, count, sink);
  }
}

template <bool Eroding, class Sink>
HWY_INLINE void sweep_bytes(const Byte* in, ByteTaps taps, std::size_t count, Sink sink) {
  Byte any_depth = 0;
  for (const Tap<Byte>& tap : taps) any_depth |= tap.depth;
  if (any_depth != 0) {
    sweep<Eroding, false>(in, taps, count, sink);
  } else {
    sweep_flat<Eroding>(in, taps, count, sink);
  }
}

void erode_bytes(const Byte* in, ByteTaps taps, Byte* out, std::size_t count) {
  sweep_bytes<true>(in, taps, count, [out](auto v, std::size_t i) HWY_ATTR { hn::StoreU(v, Bytes(), out + i); });
}

void dilate_bytes(const Byte* in, ByteTaps taps, Byte* out, std::size_t count) {
  sweep_bytes<false>(in, taps, count, [out](auto v, std::size_t i) HWY_ATTR { hn::StoreU(v, Bytes(), out + i); });
}

std::uint64_t sum_dilated_bytes(const Byte* in, ByteTaps taps, const Byte* counted, std::size_t count) {
  const hn::ScalableTag<std::uint64_t> wide;
  auto sum = hn::Zero(wide);
  sweep_bytes<false>(in, taps, count, [&](auto v, std::size_t i) HWY_ATTR {
    sum = hn::Add(sum, hn::SumsOf8(hn::And(v, hn::LoadU(Bytes(), counted + i))));
  });
  return hn::GetLane(hn::SumOfLanes(wide, sum));
}

template <bool Eroding, class D>
HWY_INLINE void extreme_at(D d, const double* in, std::span<const Tap<double>> taps, double* out) {
  auto extreme = hn::Set(d, Eroding ? HUGE_VAL : -HUGE_VAL);
  for (const Tap<double>& tap : taps) {
    const auto depth = hn::Set(d, tap.depth);
    extreme = Eroding ? hn::Min(extreme, hn::Add(hn::LoadU(d, in + tap.offset), depth))
                      : hn::Max(extreme, hn::Sub(hn::LoadU(d, in - tap.offset), depth));
  }
  hn::StoreU(extreme, d, out);
}

template <bool Eroding>
HWY_INLINE void sweep_reals(const double* in, std::span<const Tap<double>> taps, double* out, std::size_t count) {
  const hn::ScalableTag<double> d;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= count; i += hn::Lanes(d)) extreme_at<Eroding>(d, in + i, taps, out + i);
  for (; i < count; ++i) extreme_at<Eroding>(hn::CappedTag<double, 1>(), in + i, taps, out + i);
}

void erode_reals(const double* in, std::span<const Tap<double>> taps, double* out, std::size_t count) {
  sweep_reals<true>(in, taps, out, count);
}

void dilate_reals(const double* in, std::span<const Tap<double>> taps, double* out, std::size_t count) {
  sweep_reals<false>(in, taps, out, count);
}

}  // namespace germgrain::primitives::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace germgrain::primitives::kernels {

void erode(const std::uint8_t* in, std::span<const Tap<std::uint8_t>> taps, std::uint8_t* out, std::size_t count) {
  GERMGRAIN_KERNEL(erode_bytes)(in, taps, out, count);
}

void erode(const double* in, std::span<const Tap<double>> taps, double* out, std::size_t count) {
  GERMGRAIN_KERNEL(erode_reals)(in, taps, out, count);
}

void dilate(const std::uint8_t* in, std::span<const Tap<std::uint8_t>> taps, std::uint8_t* out, std::size_t count) {
  GERMGRAIN_KERNEL(dilate_bytes)(in, taps, out, count);
}

void dilate(const double* in, std::span<const Tap<double>> taps, double* out, std::size_t count) {
  GERMGRAIN_KERNEL(dilate_reals)(in, taps, out, count);
}

std::uint64_t sum_dilated(const std::uint8_t* in, std::span<const Tap<std::uint8_t>> taps, const std::uint8_t* counted,
                          std::size_t count) {
  return GERMGRAIN_KERNEL(sum_dilated_bytes)(in, taps, counted, count);
}

}  // namespace germgrain::primitives::kernels
#endif
