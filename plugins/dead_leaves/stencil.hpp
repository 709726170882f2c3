// Stencil: the samples of a tile that no leaf has covered yet, one bit each, in blocks of 8 x 8. Leaves are cut out of
// it from front to back, so each sample is taken once.
#pragma once

#include <germgrain/toolkit/scan.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace germgrain::dead_leaves {

/// Samples of one block that a leaf took. Bit 8 i + j is the block's row i, column j.
struct Claim {
  uint16_t x, y;
  uint32_t leaf;  ///< an index into Cuts::rows
  uint64_t samples;
};

/// A buffer that is written past its size and then told how much to keep, which spares a branch on each element.
template <class Element>
class Appender {
 public:
  Element* room_for(size_t more) {
    if (size_ + more > capacity_) grow(2 * (size_ + more));
    return store_.get() + size_;
  }
  void keep_until(const Element* end) { size_ = static_cast<size_t>(end - store_.get()); }
  void clear() { size_ = 0; }
  size_t size() const { return size_; }
  std::span<const Element> all() const { return {store_.get(), size_}; }

 private:
  [[gnu::noinline]] void grow(size_t capacity) {
    auto larger = std::make_unique_for_overwrite<Element[]>(capacity_ = capacity);
    std::copy_n(store_.get(), size_, larger.get());
    store_ = std::move(larger);
  }

  std::unique_ptr<Element[]> store_;
  size_t size_ = 0, capacity_ = 0;
};

/// What a run of leaves took, and the rows of those that took anything, nearest first.
struct Cuts {
  Appender<Claim> claims;
  Appender<uint32_t> rows;
};

/// A leaf of a GrainSet, placed among the samples. Whole and fractional parts are apart so that single precision gives
/// the same answer in every tile.
struct PlacedLeaf {
  uint32_t rank;  ///< for sorting
  uint32_t row;
  int32_t x, y;  ///< the sample at or before a disc's centre
  float x_fraction, y_fraction;
  float radius;  ///< in samples; negative for any shape that must be scanned
};

class Stencil {
 public:
  explicit Stencil(const Grid& grid);

  const Grid& grid() const { return grid_; }
  bool closed() const;

  /// Drops germs with no open sample within `reach` along both axes. It may keep a few such.
  void keep_near_open(Batch& germs, double reach) const;
  /// Whether the samples with y0 <= y <= y1 have any open, and if so their extents in x, from left to right.
  void open_runs(double y0, double y1, std::vector<std::pair<double, double>>& runs) const;

  void place(const GrainSet& set, std::vector<PlacedLeaf>& leaves) const;
  /// Cuts the leaves out in order, and replaces what `cuts` held.
  void cut(const GrainSet& set, std::span<const PlacedLeaf> leaves, Cuts& cuts);
  /// Gives all that is open to one leaf, as a background takes it.
  void cut_rest(Cuts& cuts);

  /// Blocks lie rows first within a closed border two blocks wide, so a small disc needs no clipping.
  struct Blocks {
    uint64_t* open;  ///< at block (0, 0)
    int stride, columns, rows;
    uint64_t* live;  ///< a bit for each block that may be open; exact between runs of leaves
    int live_stride;
  };

 private:
  /// The samples from x0 to x1 and y0 to y1, inclusive, all within the tile.
  bool any_open(int x0, int y0, int x1, int y1) const;
  bool any_open(const Rect& rect) const;
  void cut_spans(std::span<const Span> spans, uint32_t row, Cuts& cuts);

  Grid grid_;
  std::vector<uint64_t> open_, live_;
  Blocks blocks_;
  Scanner scanner_;
  std::vector<uint64_t> edges_, carries_;
};

/// Cuts out leaves until one is not a disc, and returns how many that was. A sample is in a disc if
/// (dx - x_fraction)^2 + (dy - y_fraction)^2 < radius^2 in single precision.
size_t cut_discs(const Stencil::Blocks& blocks, std::span<const PlacedLeaf> leaves, Cuts& cuts);

/// Clears the bits of `live` whose blocks are closed. It reads up to seven blocks beyond a row.
void note_closed(const Stencil::Blocks& blocks);

inline constexpr uint64_t every_row = 0x0101010101010101;

/// Bits `from` to `to`, inclusive, without those outside 0 to 63. Some must remain.
constexpr uint64_t bit_range(int from, int to) {
  return (~uint64_t{0} << std::max(from, 0)) & (~uint64_t{0} >> std::max(63 - to, 0));
}

}  // namespace germgrain::dead_leaves
