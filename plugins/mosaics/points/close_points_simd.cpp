#include <germgrain/toolkit/simd.hpp>

#include "points/close_points.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "points/close_points_simd.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace germgrain::mosaics::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

size_t close_offsets(const double* x, const double* y, size_t count, Point from, double limit, double* dx, double* dy) {
  const hn::CappedTag<double, point_padding> d;
  const auto x0 = hn::Set(d, from.x), y0 = hn::Set(d, from.y), most = hn::Set(d, limit);
  size_t found = 0, i = 0;
  const auto step = [&](auto wanted) HWY_ATTR {
    const auto across = hn::LoadU(d, x + i) - x0, down = hn::LoadU(d, y + i) - y0;
    const auto close = hn::And(wanted, across * across + down * down <= most);
    const auto kept_across = hn::Compress(across, close), kept_down = hn::Compress(down, close);
    hn::StoreU(kept_across, d, dx + found), hn::StoreU(kept_down, d, dy + found);
    found += hn::CountTrue(d, close);
  };
  for (const auto all = hn::FirstN(d, hn::Lanes(d)); i + hn::Lanes(d) < count; i += hn::Lanes(d)) step(all);
  step(hn::FirstN(d, count - i));
  return found;
}

void mark_unrivalled(const Rivals& rivals, const double* x, const double* y, const int64_t* age, const uint32_t* corner,
                     size_t count, uint8_t* __restrict out) {
  // Two cells seldom hold more than four points. What a vector holds beyond them are points too, so needs no mask.
  const hn::CappedTag<double, 4> d;
  const hn::RebindToSigned<decltype(d)> whole;
  const auto limit = hn::Set(d, rivals.limit);
  const auto any_age = hn::FirstN(whole, rivals.only_older ? 0 : hn::Lanes(d));
  for (size_t i = 0; i < count; ++i) {
    const auto own_x = hn::Set(d, x[i]), own_y = hn::Set(d, y[i]);
    const auto own_age = hn::Set(whole, age[i]);
    const auto beating = [&](size_t j) HWY_ATTR {
      const auto across = hn::LoadU(d, rivals.x + j) - own_x, down = hn::LoadU(d, rivals.y + j) - own_y;
      const auto ages = hn::LoadU(whole, rivals.age + j);
      const auto counts = hn::Or(ages > own_age, hn::And(any_age, ages < own_age));
      return hn::And(across * across + down * down < limit, hn::RebindMask(d, counts));
    };
    const uint32_t *upper = rivals.starts + corner[i], *lower = upper + rivals.columns;
    const size_t longer = std::max(upper[2] - upper[0], lower[2] - lower[0]);
    size_t k = 0;
    bool alone = true;
    do {
      alone = hn::AllFalse(d, hn::Or(beating(upper[0] + k), beating(std::min<size_t>(lower[0] + k, lower[2]))));
      k += hn::Lanes(d);
    } while (k < (alone ? longer : 0));
    out[i] = alone ? 1 : 0;
  }
}

}  // namespace germgrain::mosaics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace germgrain::mosaics {

size_t close_offsets(const double* x, const double* y, size_t count, Point from, double limit, double* dx, double* dy) {
  return GERMGRAIN_KERNEL(close_offsets)(x, y, count, from, limit, dx, dy);
}

void mark_unrivalled(const Rivals& rivals, const double* x, const double* y, const int64_t* age, const uint32_t* corner,
                     size_t count, uint8_t* out) {
  GERMGRAIN_KERNEL(mark_unrivalled)(rivals, x, y, age, corner, count, out);
}

}  // namespace germgrain::mosaics
#endif
