// The two separable stages of Meijster, Roerdink and Hesselink (2000): distances down each column, then along each row
// the lower envelope of parabolas. For short distances it is faster to try every near column, many pixels at once.
#include <germgrain/toolkit/distance.hpp>

#include <algorithm>
#include <vector>

#include <germgrain/toolkit/simd.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distance_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace germgrain::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void column_distances(const uint8_t* __restrict pixels, size_t width, size_t height, bool to_zero, uint16_t limit,
                      uint16_t* __restrict out) {
  const std::vector<uint16_t> beyond(width, limit);
  for (size_t y = 0; y < height; ++y) {
    const uint16_t* above = y > 0 ? out + (y - 1) * width : beyond.data();
    const uint8_t* row = pixels + y * width;
    uint16_t* here = out + y * width;
    for (size_t x = 0; x < width; ++x) {
      const uint16_t further = std::min<uint16_t>(above[x] + 1, limit);
      here[x] = (row[x] == 0) == to_zero ? 0 : further;
    }
  }
  for (size_t y = height; y-- > 1;) {
    const uint16_t* below = out + y * width;
    uint16_t* here = out + (y - 1) * width;
    for (size_t x = 0; x < width; ++x) here[x] = std::min<uint16_t>(here[x], below[x] + 1);
  }
}

// For a limit below 256, whose square fits 16 bits.
void near_row(const uint16_t* __restrict vertical, int width, int limit, uint32_t* __restrict out) {
  const hn::ScalableTag<uint16_t> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag)), margin = limit + 4 + lanes;
  std::vector<uint16_t> memory(2 * (width + margin) + lanes, 0xffff);
  uint16_t* squares = memory.data() + margin;
  uint16_t* least = squares + width + margin;
  for (int x = 0; x < width; ++x) squares[x] = vertical[x] * vertical[x];
  const auto squared = [](int dx) { return static_cast<uint16_t>(std::min(dx * dx, 0xffff)); };
  for (int x = 0; x < width; x += lanes) {
    auto best = hn::Min(hn::LoadU(tag, squares + x), hn::Set(tag, squared(limit)));
    for (int dx = 1; !hn::AllFalse(tag, hn::Gt(best, hn::Set(tag, squared(dx))));) {
      for (const int end = dx + 4; dx < end; ++dx) {
        const auto nearer = hn::Min(hn::LoadU(tag, squares + x - dx), hn::LoadU(tag, squares + x + dx));
        best = hn::Min(best, hn::SaturatedAdd(nearer, hn::Set(tag, squared(dx))));
      }
    }
    hn::StoreU(best, tag, least + x);
  }
  std::copy_n(least, width, out);
}

}  // namespace germgrain::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace germgrain {
namespace {

void far_row(const uint16_t* vertical, int width, int64_t limit, uint32_t* out) {
  const auto squared = [&](int64_t x, int64_t column) {
    return (x - column) * (x - column) + int64_t{vertical[column]} * vertical[column];
  };
  struct Parabola {
    int64_t column, from;
  };
  std::vector<Parabola> envelope;
  for (int64_t column = 0; column < width; ++column) {
    while (!envelope.empty() &&
           squared(envelope.back().from, envelope.back().column) > squared(envelope.back().from, column))
      envelope.pop_back();
    if (envelope.empty()) {
      envelope.push_back({column, 0});
      continue;
    }
    const int64_t last = envelope.back().column;
    const int64_t from = 1 + (squared(0, column) - squared(0, last)) / (2 * (column - last));
    if (from < width) envelope.push_back({column, from});
  }
  for (int64_t x = width - 1; x >= 0; --x) {
    out[x] = static_cast<uint32_t>(std::min(squared(x, envelope.back().column), limit * limit));
    if (x == envelope.back().from) envelope.pop_back();
  }
}

}  // namespace

DistanceMap::DistanceMap(const uint8_t* pixels, int width, int height, Target target, int limit)
    : width_(width),
      limit_(std::clamp(limit, 1, largest_limit)),
      vertical_(std::make_unique_for_overwrite<uint16_t[]>(static_cast<size_t>(width) * height)) {
  GERMGRAIN_KERNEL(column_distances)(pixels, width, height, target == Target::zero, limit_, vertical_.get());
}

void DistanceMap::squared_row(int y, uint32_t* out) const {
  const uint16_t* vertical = vertical_.get() + static_cast<size_t>(y) * width_;
  if (limit_ > 255) return far_row(vertical, width_, limit_, out);
  GERMGRAIN_KERNEL(near_row)(vertical, width_, limit_, out);
}

}  // namespace germgrain
#endif
