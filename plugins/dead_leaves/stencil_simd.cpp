// Cuts discs out of a stencil, compiled by Highway for each instruction set and chosen at run time.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "stencil.hpp"

#include <germgrain/toolkit/simd.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stencil_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace germgrain::dead_leaves::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The column, then the row, of each bit of a block.
alignas(64) constexpr std::array<float, 128> bit_places = [] {
  std::array<float, 128> places{};
  for (int bit = 0; bit < 64; ++bit)
    places[bit] = static_cast<float>(bit & 7), places[64 + bit] = static_cast<float>(bit >> 3);
  return places;
}();

template <class Tag>
HWY_INLINE uint64_t bits_of(Tag d, hn::Mask<Tag> mask) {
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(d, mask, bytes);
  std::conditional_t<(hn::MaxLanes(d) > 8), uint16_t, uint8_t> bits = 0;
  static_assert(std::endian::native == std::endian::little);
  std::memcpy(&bits, bytes, sizeof bits);
  return bits;
}

/// The samples of the disc among the 8 x 8 whose first is at (x, y).
HWY_INLINE uint64_t disc_bits(const PlacedLeaf& disc, int x, int y) {
  const hn::CappedTag<float, 16> d;
  constexpr size_t lanes = hn::MaxLanes(d);
  const auto left = hn::Set(d, static_cast<float>(x - disc.x)), top = hn::Set(d, static_cast<float>(y - disc.y));
  const auto limit = hn::Set(d, disc.radius * disc.radius);
  uint64_t bits = 0;
#pragma GCC unroll 16
  for (size_t bit = 0; bit < 64; bit += lanes) {
    const auto dx =
        hn::Sub(hn::Add(left, hn::Load(d, &bit_places[lanes < 8 ? bit % 8 : 0])), hn::Set(d, disc.x_fraction));
    const auto dy = hn::Sub(hn::Add(top, hn::Load(d, &bit_places[64 + bit])), hn::Set(d, disc.y_fraction));
    bits |= bits_of(d, hn::Lt(hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy)), limit)) << bit;
  }
  return bits;
}

HWY_INLINE Claim* take(uint64_t& open, uint64_t bits, int x, int y, uint32_t leaf, Claim* claim) {
  const uint64_t taken = open & bits;
  open ^= taken;
  *claim = {static_cast<uint16_t>(x), static_cast<uint16_t>(y), leaf, taken};
  return claim + (taken != 0 ? 1 : 0);
}

/// A disc that fits in 8 x 8 samples from (x0, y0) is drawn once, and shifted into the four blocks under it.
HWY_INLINE Claim* cut_small(const Stencil::Blocks& blocks, const PlacedLeaf& disc, int x0, int y0, uint32_t leaf,
                            Claim* claim) {
  const uint64_t bits = disc_bits(disc, x0, y0), stays = every_row * (255U >> (x0 & 7));
  const uint64_t left = (bits & stays) << (x0 & 7), right = (bits & ~stays) >> (8 - (x0 & 7));
  const int x = x0 >> 3, y = y0 >> 3, down = 8 * (y0 & 7);
  uint64_t *upper = blocks.open + y * blocks.stride + x, *lower = upper + blocks.stride;
  claim = take(upper[0], left << down, x, y, leaf, claim);
  claim = take(upper[1], right << down, x + 1, y, leaf, claim);
  claim = take(lower[0], left >> 1 >> (63 - down), x, y + 1, leaf, claim);
  return take(lower[1], right >> 1 >> (63 - down), x + 1, y + 1, leaf, claim);
}

/// Blocks x0 to x1 of row y, if the disc holds them `whole` or not.
template <bool whole>
HWY_INLINE Claim* cut_row(const Stencil::Blocks& blocks, const PlacedLeaf& disc, int x0, int x1, int y, uint32_t leaf,
                          Claim* claim) {
  uint64_t* open = blocks.open + y * blocks.stride;
  for (int word = x0 >> 6; word <= x1 >> 6; ++word) {
    uint64_t& all = blocks.live[y * blocks.live_stride + word];
    uint64_t live = all & bit_range(x0 - 64 * word, x1 - 64 * word);
    if (whole) all ^= live;
    for (; live != 0; live &= live - 1) {
      const int x = 64 * word + std::countr_zero(live);
      claim = take(open[x], whole ? ~uint64_t{0} : disc_bits(disc, 8 * x, 8 * y), x, y, leaf, claim);
    }
  }
  return claim;
}

/// Only blocks near a large disc's rim are tested sample by sample. Two samples of slack cover the centre's fraction
/// and all rounding.
HWY_INLINE Claim* cut_large_row(const Stencil::Blocks& blocks, const PlacedLeaf& disc, int x0, int x1, int y,
                                uint32_t leaf, Claim* claim) {
  const uint64_t* live = blocks.live + y * blocks.live_stride;
  if ((x1 >> 6) - (x0 >> 6) < 2 && (live[x0 >> 6] | live[x1 >> 6]) == 0) return claim;
  const int above = disc.y - 8 * y, nearest = std::max({0, -above, above - 7}), farthest = std::max(above, 7 - above);
  const auto chord = [](double radius, double dy) {
    return static_cast<int>(std::sqrt(std::max(radius * radius - dy * dy, 0.0)));
  };
  const int outer = chord(disc.radius + 2, nearest), inner = chord(disc.radius - 2, farthest);
  x0 = std::max(x0, (disc.x - outer) >> 3), x1 = std::min(x1, (disc.x + outer) >> 3);
  const int from = std::max(x0, (disc.x - inner + 7) >> 3), to = std::min(x1, (disc.x + inner - 7) >> 3);
  if (from <= to) claim = cut_row<true>(blocks, disc, from, to, y, leaf, claim);
  return x0 <= x1 ? cut_row<false>(blocks, disc, x0, x1, y, leaf, claim) : claim;
}

size_t cut_leading_discs(const Stencil::Blocks& stencil, std::span<const PlacedLeaf> leaves, Cuts& cuts) {
  const Stencil::Blocks blocks = stencil;
  auto leaf = static_cast<uint32_t>(cuts.rows.size());
  uint32_t* shown = cuts.rows.room_for(leaves.size());
  size_t done = 0;
  for (; done < leaves.size() && leaves[done].radius >= 0; ++done) {
    const PlacedLeaf& disc = leaves[done];
    const int reach = static_cast<int>(disc.radius), left = disc.x - reach, top = disc.y - reach;
    const int x0 = std::max(left >> 3, 0), x1 = std::min((disc.x + reach + 1) >> 3, blocks.columns - 1);
    const int y0 = std::max(top >> 3, 0), y1 = std::min((disc.y + reach + 1) >> 3, blocks.rows - 1);
    if (x0 > x1 || y0 > y1) continue;
    Claim* const first = cuts.claims.room_for(static_cast<size_t>(x1 - x0 + 2) * (y1 - y0 + 2));
    Claim* claim = first;
    if (reach < 4) {
      claim = cut_small(blocks, disc, left, top, leaf, claim);
    } else if (reach < 8) {
      for (int y = y0; y <= y1; ++y)
        for (int x = x0; x <= x1; ++x)
          claim = take(blocks.open[y * blocks.stride + x], disc_bits(disc, 8 * x, 8 * y), x, y, leaf, claim);
    } else if (reach < 40) {
      for (int y = y0; y <= y1; ++y) claim = cut_row<false>(blocks, disc, x0, x1, y, leaf, claim);
    } else {
      for (int y = y0; y <= y1; ++y) claim = cut_large_row(blocks, disc, x0, x1, y, leaf, claim);
    }
    cuts.claims.keep_until(claim);
    *shown = disc.row;
    shown += claim != first ? 1 : 0, leaf += claim != first ? 1 : 0;
  }
  cuts.rows.keep_until(shown);
  return done;
}

void clear_closed_blocks(const Stencil::Blocks& blocks) {
  const hn::CappedTag<uint64_t, 8> d;
  constexpr int lanes = hn::MaxLanes(d);
  for (int y = 0; y < blocks.rows; ++y) {
    for (int word = 0; word < blocks.live_stride; ++word) {
      uint64_t &live = blocks.live[y * blocks.live_stride + word], closed = 0;
      const uint64_t* open = blocks.open + y * blocks.stride + 64 * word;
      for (int x = 0, end = std::bit_width(live); x < end; x += lanes)
        closed |= bits_of(d, hn::Eq(hn::LoadU(d, open + x), hn::Zero(d))) << x;
      live &= ~closed;
    }
  }
}

}  // namespace germgrain::dead_leaves::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace germgrain::dead_leaves {

void note_closed(const Stencil::Blocks& blocks) { GERMGRAIN_KERNEL(clear_closed_blocks)(blocks); }

size_t cut_discs(const Stencil::Blocks& blocks, std::span<const PlacedLeaf> leaves, Cuts& cuts) {
  return GERMGRAIN_KERNEL(cut_leading_discs)(blocks, leaves, cuts);
}

}  // namespace germgrain::dead_leaves
#endif
