// From one dx to the next, a run of the set gains the partner beyond its end and loses that of its first pixel. So each
// run adds one window of the picture to a table of differences and subtracts another, and a running sum gives the
// counts.
#include "measures/pair_counts.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measures/pair_counts_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace germgrain::closed_sets::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// `rows` holds two rows of the picture, one in each half of a byte. For each of at most 126 runs {first, end}, and each
// i below `length`, adds rows[end + i] - rows[first + i] to upper[i] and lower[i]. The length is a multiple of 64.
void add_runs(const uint8_t* rows, const std::array<int, 2>* runs, int count, int length, int32_t* __restrict upper,
              int32_t* __restrict lower) {
  const hn::CappedTag<uint8_t, 64> tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  alignas(64) uint8_t low_sums[64], high_sums[64];
  for (int start = 0; start < length; start += 64) {
    for (int lane = 0; lane < 64; lane += lanes) {
      const uint8_t* window = rows + start + lane;
      auto low = hn::Zero(tag), high = hn::Zero(tag);
      // Seven runs move a half byte by at most seven from its middle.
      for (int run = 0; run < count;) {
        auto halves = hn::Set(tag, 0x88);
        for (const int end = std::min(run + 7, count); run < end; ++run)
          halves =
              hn::Add(halves, hn::Sub(hn::LoadU(tag, window + runs[run][1]), hn::LoadU(tag, window + runs[run][0])));
        low = hn::Add(low, hn::Sub(hn::And(halves, hn::Set(tag, 15)), hn::Set(tag, 8)));
        high = hn::Add(high, hn::Sub(hn::ShiftRight<4>(halves), hn::Set(tag, 8)));
      }
      hn::Store(low, tag, low_sums + lane), hn::Store(high, tag, high_sums + lane);
    }
    for (int i = 0; i < 64; ++i) {
      upper[start + i] += static_cast<int8_t>(low_sums[i]);
      lower[start + i] += static_cast<int8_t>(high_sums[i]);
    }
  }
}

}  // namespace germgrain::closed_sets::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace germgrain::closed_sets {
namespace {

HWY_EXPORT(add_runs);

// Bit k of a byte as byte k of a word.
uint64_t spread(uint64_t byte) {
  return ((((byte & 0xff) * 0x0101010101010101) & 0x8040201008040201) + 0x7f7f7f7f7f7f7f7f) >> 7 & 0x0101010101010101;
}

// Rows y and y + 1 in the halves of each byte.
void pack_rows(const BitImage& set, int y, uint8_t* out) {
  for (int word = 0; word < set.words(); ++word) {
    const uint64_t upper = set.row(y)[word], lower = y + 1 < set.height() ? set.row(y + 1)[word] : 0;
    for (int bit = 0; bit < 64; bit += 8) {
      const uint64_t bytes = spread(upper >> bit) | spread(lower >> bit) << 4;
      memcpy(out + 64 * word + bit, &bytes, sizeof bytes);
    }
  }
}

// The counts at dx = 0.
std::vector<double> vertical_pairs(const BitImage& set, const Box& box, int limit) {
  BitImage inside = BitImage::full(set.width(), set.height());
  inside.intersect(BitImage::full(set.width(), set.height()), -box.x0, 0);
  inside.intersect(BitImage::full(set.width(), set.height()), set.width() - box.x1, 0);
  inside.intersect(set);
  std::vector<double> counts(limit + 1);
  for (int y = box.y0; y < box.y1; ++y) {
    for (int dy = 0; dy <= limit && y + dy < set.height(); ++dy) {
      const BitImage::Word *first = inside.row(y), *second = set.row(y + dy);
      int sum = 0;
      for (int word = 0; word < set.words(); ++word) sum += std::popcount(first[word] & second[word]);
      counts[dy] += sum;
    }
  }
  return counts;
}

}  // namespace

std::vector<double> count_pairs(const BitImage& set, const Box& box, int limit) {
  const int length = (2 * limit + 63) / 64 * 64, depth = limit + 1;
  const size_t stride = 64 * size_t(set.words()) + length + limit + 1;
  std::vector<uint8_t> ring(stride * depth);  // row y is at y % depth, after a margin of `limit`
  std::vector<int32_t> steps(size_t(length) * (depth + 1));
  std::vector<std::array<int, 2>> runs;
  for (int y = box.y0, packed = y; y < box.y1; ++y) {
    const int end_row = std::min(y + depth, set.height());
    for (; packed < end_row; ++packed) pack_rows(set, packed, &ring[packed % depth * stride + limit]);
    runs.clear();
    set.for_each_run(y, box.x0, box.x1, [&](int first, int end) { runs.push_back({first, std::min(end, box.x1)}); });
    for (int dy = 0; y + dy < end_row; dy += 2) {
      int32_t* upper = steps.data() + size_t(dy) * length;
      for (size_t done = 0; done < runs.size(); done += 126) {
        const int count = int(std::min<size_t>(runs.size() - done, 126));
        HWY_DYNAMIC_DISPATCH(add_runs)
        (&ring[(y + dy) % depth * stride], &runs[done], count, length, upper, upper + length);
      }
    }
  }

  const std::vector<double> vertical = vertical_pairs(set, box, limit);
  std::vector<double> counts(size_t(depth) * (2 * limit + 1));
  for (int dy = 0; dy < depth; ++dy) {
    double* row = &counts[size_t(dy) * (2 * limit + 1)];
    const int32_t* step = steps.data() + size_t(dy) * length;
    row[limit] = vertical[dy];
    for (int i = limit; i < 2 * limit; ++i) row[i + 1] = row[i] + step[i];
    for (int i = limit; i > 0; --i) row[i - 1] = row[i] - step[i - 1];
  }
  return counts;
}

}  // namespace germgrain::closed_sets
#endif
