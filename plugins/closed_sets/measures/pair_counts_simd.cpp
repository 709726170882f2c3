// From one dx to the next, a run of the set gains the partner beyond its end and loses that of its first pixel. So each
// run adds one window of the picture to a table of differences and subtracts another, and a running sum gives the
// counts.
#include "measures/pair_counts.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include <germgrain/toolkit/simd.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measures/pair_counts_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace germgrain::closed_sets::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Each byte of `rows` holds a pixel and the one below it, in its halves. For each of at most 126 runs {first, end}, and
// each i below `length`, adds rows[end + i] - rows[first + i] to upper[i] and lower[i]. The length is a multiple of 64.
void add_runs(const uint8_t* rows, const std::array<size_t, 2>* runs, int count, int length, int32_t* __restrict upper,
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

uint64_t common_bits(const uint64_t* first, const uint64_t* second, size_t words) {
  const hn::ScalableTag<uint64_t> tag;
  auto sums = hn::Zero(tag);
  size_t word = 0;
  for (; word + hn::Lanes(tag) <= words; word += hn::Lanes(tag))
    sums = hn::Add(sums, hn::PopulationCount(hn::And(hn::LoadU(tag, first + word), hn::LoadU(tag, second + word))));
  uint64_t sum = hn::GetLane(hn::SumOfLanes(tag, sums));
  for (; word < words; ++word) sum += hwy::PopCount(first[word] & second[word]);
  return sum;
}

}  // namespace germgrain::closed_sets::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace germgrain::closed_sets {
namespace {

// Bit k of a byte as byte k of a word.
constexpr auto spread_bits = [] {
  std::array<uint64_t, 256> words{};
  for (uint64_t byte = 0; byte < 256; ++byte)
    for (int bit = 0; bit < 8; ++bit) words[byte] |= (byte >> bit & 1) << 8 * bit;
  return words;
}();

// Rows y and y + 1 in the halves of each byte.
void pack_rows(const BitImage& set, int y, uint8_t* out) {
  const auto* upper = reinterpret_cast<const uint8_t*>(set.row(y));
  const auto* lower = reinterpret_cast<const uint8_t*>(set.row(y + 1));
  for (int byte = 0; byte < 8 * set.words(); ++byte) {
    const uint64_t bytes = spread_bits[upper[byte]] | spread_bits[lower[byte]] << 4;
    memcpy(out + 8 * byte, &bytes, sizeof bytes);
  }
}

// The counts at dx = 0.
std::vector<double> vertical_pairs(const BitImage& set, const Box& box, int limit) {
  const BitImage full = BitImage::full(set.width(), set.height());
  BitImage inside = set;
  inside.intersect(full, -box.x0, 0), inside.intersect(full, set.width() - box.x1, 0);
  std::vector<double> counts(limit + 1);
  for (int dy = 0; dy <= limit && box.y0 + dy < set.height(); ++dy) {
    const size_t words = set.row(std::min(box.y1, set.height() - dy)) - set.row(box.y0);
    counts[dy] = double(GERMGRAIN_KERNEL(common_bits)(inside.row(box.y0), set.row(box.y0 + dy), words));
  }
  return counts;
}

// The pairs of a set that fills its frame, as the seen pixels do without a mask.
std::vector<double> pairs_in_frame(int width, int height, const Box& box, int limit) {
  std::vector<double> counts;
  for (int dy = 0; dy <= limit; ++dy)
    for (int dx = -limit; dx <= limit; ++dx)
      counts.push_back(std::max(std::min(box.x1, width - dx) - std::max(box.x0, -dx), 0) *
                       double(std::max(std::min(box.y1, height - dy) - box.y0, 0)));
  return counts;
}

}  // namespace

std::vector<double> count_pairs(const BitImage& set, const Box& box, int limit) {
  if (set.count({0, 0, set.width(), set.height()}) == double(set.width()) * set.height())
    return pairs_in_frame(set.width(), set.height(), box, limit);
  const int length = (2 * limit + 63) / 64 * 64, depth = limit + 1;
  // A row's margin of `limit` also ends the row before; what is read beyond that is never used.
  const size_t stride = 64 * size_t(set.words()) + limit;
  std::vector<uint8_t> rows(stride * (box.height() + depth) + length);
  for (int y = box.y0; y < std::min(box.y1 + limit, set.height()); ++y)
    pack_rows(set, y, &rows[(y - box.y0) * stride + limit]);
  std::vector<std::array<size_t, 2>> runs;
  for (int y = box.y0; y < box.y1; ++y) {
    const size_t row = (y - box.y0) * stride;
    set.for_each_run(y, box.x0, box.x1, [&](int first, int end) {
      runs.push_back({row + first, row + std::min(end, box.x1)});
    });
  }
  std::vector<int32_t> steps(size_t(length) * (depth + 1));
  for (size_t done = 0; done < runs.size(); done += 126) {
    const int count = int(std::min<size_t>(runs.size() - done, 126));
    for (int dy = 0; dy < depth; dy += 2) {
      int32_t* upper = steps.data() + size_t(dy) * length;
      GERMGRAIN_KERNEL(add_runs)(&rows[dy * stride], &runs[done], count, length, upper, upper + length);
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
