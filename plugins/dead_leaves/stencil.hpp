// Stencil: the samples of a tile that no leaf has covered yet, one bit each, in blocks of 8 x 8. Leaves are cut out of
// it from front to back, so each sample is taken once.
#pragma once

#include <germgrain/toolkit/scan.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "cuts.hpp"

namespace germgrain::dead_leaves {

/// Discs placed among the samples. Whole and fractional parts are apart so that single precision gives the same answer
/// in every tile.
struct PlacedDiscs {
  static constexpr size_t most = 256;
  std::span<const uint32_t> rows;
  int32_t x[most], y[most];  ///< the sample at or before the centre
  float x_fraction[most], y_fraction[most], square_radius[most];
  int32_t left[most], right[most], top[most], bottom[most];  ///< the blocks that it may touch, inclusive
};

class Stencil {
 public:
  explicit Stencil(const Grid& grid);

  const Grid& grid() const { return grid_; }
  bool closed() const;

  /// Drops germs with no open sample within `reach` along both axes, if that is a few samples at most.
  void keep_near_open(Batch& germs, double reach) const;
  /// Whether the samples with y0 <= y <= y1 have any open, and if so their extents in x, from left to right.
  void open_runs(double y0, double y1, std::vector<std::pair<double, double>>& runs) const;

  /// Cuts out these rows of the set in order, and replaces what `cuts` held.
  void cut(const GrainSet& set, std::span<const uint32_t> order, Cuts& cuts);
  /// Gives all that is open to one leaf, as a background takes it.
  void cut_rest(Cuts& cuts);

  /// Blocks lie rows first within a closed border two blocks wide, so a patch needs no clipping.
  struct Blocks {
    uint64_t* open;  ///< at block (0, 0)
    int stride, columns, rows;
    uint64_t* live;  ///< a bit for each block that may be open; exact between runs of leaves. A closed row follows
    int live_stride;
  };

 private:
  /// The samples from x0 to x1 and y0 to y1, inclusive, all within the tile.
  bool any_open(int x0, int y0, int x1, int y1) const;
  bool any_open(const Rect& rect) const;
  /// As many as there is room for, until one is no disc or too large.
  void place_discs(const GrainSet& set, std::span<const uint32_t> order, PlacedDiscs& discs) const;
  void cut_spans(std::span<const Span> spans, uint32_t row, Cuts& cuts);

  Grid grid_;
  std::vector<uint64_t> open_, live_;
  Blocks blocks_;
  Scanner scanner_;
  std::vector<uint64_t> edges_, carries_;
};

/// Cuts out the discs. In row dy, a disc holds the samples with -h <= dx - x_fraction < h, where
/// h^2 = radius^2 - (dy - y_fraction)^2 in single precision.
void cut_discs(const Stencil::Blocks& blocks, const PlacedDiscs& discs, Cuts& cuts);

/// Sets the claimed samples to `first` plus their leaf. It reads, and puts back, the rest of each block.
void put_regions(const Cuts& cuts, uint32_t first, size_t width, uint32_t* regions);

/// Clears the bits of `live` whose blocks are closed. It reads up to seven blocks beyond a row.
void note_closed(const Stencil::Blocks& blocks);

inline constexpr uint64_t every_row = 0x0101010101010101;

/// Bits `from` to `to`, inclusive, without those outside 0 to 63. Some must remain.
constexpr uint64_t bit_range(int from, int to) {
  return (~uint64_t{0} << std::max(from, 0)) & (~uint64_t{0} >> std::max(63 - to, 0));
}

}  // namespace germgrain::dead_leaves
