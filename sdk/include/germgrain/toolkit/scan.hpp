// Scan conversion: which samples of a grid lie in a shape. The answer for a sample does not depend on the grid's
// extent.
#pragma once

#include <germgrain/geometry.hpp>
#include <germgrain/grain.hpp>
#include <germgrain/shape.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace germgrain {

/// Columns begin <= x < end of one row of a grid.
struct Span {
  int row, begin, end;
};

/// A closed box that holds the shape, about its germ.
Rect bounds(const Shape& shape);

/// The stamp's height at an offset from its germ; NaN outside it.
float stamp_height(const Shape& stamp, double dx, double dy);

/// Keeps its memory from one shape to the next.
class Scanner {
 public:
  explicit Scanner(const Grid& grid) : grid_(grid) {}
  /// The spans of the shape with its germ at (x, y), top to bottom and left to right, none empty. They last until the
  /// next call.
  std::span<const Span> scan(const Shape& shape, double x, double y);
  std::span<const Span> scan(const GrainSet& set, size_t i) {
    return scan(set.shapes[i], set.rows.x[i], set.rows.y[i]);
  }

 private:
  void scan_ellipse(const Shape& shape, int first_row, int end_row);
  void scan_polygon(const Shape& shape, int first_row, int end_row);
  void scan_stamp(const Shape& shape, const Rect& box, int first_row, int end_row);
  void scan_own(const Shape& shape, int first_row, int end_row);
  double offset_y(int row) const { return grid_.sample_y(row) - germ_.y; }
  int column_at(double dx) const;
  void add(int row, double dx0, double dx1);

  Grid grid_;
  Point germ_{0, 0};
  std::vector<Span> spans_;
  size_t count_ = 0;
  std::vector<double> crossings_;
};

/// Sets the grid's samples that lie in any grain to 1, and the others to 0.
void fill_union(const GrainSet& set, const Grid& grid, uint8_t* pixels);

inline constexpr uint32_t no_region = ~uint32_t{0};

/// For each sample, the index of the last grain in `order` that holds it, or no_region.
std::vector<uint32_t> top_grains(const GrainSet& set, std::span<const uint32_t> order, const Grid& grid);

/// The indices of the grains that hold at least one sample of the grid.
std::vector<uint32_t> grains_touching(const GrainSet& set, const Grid& grid);
/// Their rows, as a tile's table lists them.
Batch rows_touching(const GrainSet& set, const Grid& grid);

}  // namespace germgrain
