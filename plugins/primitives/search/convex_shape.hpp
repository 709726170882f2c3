// The shapes among which a primitive is sought: 8-connected sets of pixels with no gap in any row or column, which is
// what Asano, Ohkubo, Muneyasu and Hinamoto (2003, section 3.2) call convex.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace germgrain::primitives {

struct Pixel {
  int x = 0, y = 0;
  auto operator<=>(const Pixel&) const = default;
};

/// A convex shape, moved so that its bounding box starts at (0, 0).
class ConvexShape {
 public:
  static constexpr int max_extent = 24;

  /// The shape of these distinct pixels, if they are convex and fit in a square of side `extent`.
  static std::optional<ConvexShape> of(std::span<const Pixel> pixels, int extent = max_extent);

  int width() const;
  int height() const;
  bool has(int x, int y) const { return x >= 0 && x < max_extent && y >= 0 && y < max_extent && (rows_[y] >> x & 1U); }

  /// Row by row.
  std::vector<Pixel> pixels() const;

  /// The sum of squared distances between its pixels. Of shapes that fit equally well, the least spread is preferred.
  int spread() const;

  /// The convex shapes with one pixel more, or one fewer.
  std::vector<ConvexShape> grown(int extent) const;
  std::vector<ConvexShape> shrunk() const;

  auto operator<=>(const ConvexShape&) const = default;

 private:
  std::array<std::uint32_t, max_extent> rows_{};
};

/// Sorts, and drops repeats.
void make_distinct(std::vector<ConvexShape>& shapes);

/// Every convex shape of so many pixels: 26,982 of nine.
std::vector<ConvexShape> all_shapes(int pixels, int extent);

/// The paper's starting element (Fig. 1), around (0, 0). Arms that would outgrow the extent thicken instead.
std::vector<Pixel> cross(int pixels, int extent);

/// The pixels outside a set that touch it by a side or a corner. It has at least one, and fits in max_extent.
std::vector<Pixel> surround(std::span<const Pixel> pixels);

}  // namespace germgrain::primitives
