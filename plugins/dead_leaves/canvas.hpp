// Canvas: turns the samples that leaves took into a tile's pixels, labels, depth and table.
#pragma once

#include <germgrain/compositor.hpp>

#include "stencil.hpp"

namespace germgrain::dead_leaves {

class Canvas {
 public:
  /// The values of `supersample` that it averages. They need flat paint, and a flat background if there is one.
  static constexpr uint64_t supersamples = supersample_bit(2) | supersample_bit(4) | supersample_bit(8) |
                                           supersample_bit(16) | supersample_bit(32) | supersample_bit(64);

  Canvas(const Call& call, const Tile& tile, const Paint& paint, int channels);

  /// Whether `add` needs the rows to have a mark named `depth`.
  bool needs_depth() const { return keeps_marks_; }
  /// Leaves behind all those added so far.
  void add(const Batch& rows, const Cuts& cuts);
  /// Puts the background, which may be empty, in what the stencil has left open, and writes the tile.
  void finish(Stencil& stencil, const Paint& background);

 private:
  void add_values(const Cuts& cuts);
  void add_regions(const Cuts& cuts, uint32_t first);

  const Call& call_;
  const Tile& tile_;
  const Paint& paint_;
  int channels_;
  bool keeps_marks_;
  Batch shown_;  ///< the leaves that took a sample: all, or without regions only the latest
  /// The row of `shown_` at each pixel's central sample, if that is needed. Until the end it has a block to spare.
  std::vector<uint32_t> regions_;
  std::vector<double> values_;  ///< the latest leaves' paint
  std::vector<double> sums_;    ///< over each pixel's samples, in whole blocks
  size_t sums_width_;
};

}  // namespace germgrain::dead_leaves
