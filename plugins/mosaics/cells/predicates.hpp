// The two tests of a Delaunay triangulation, with exact signs. Floating point decides unless its error bound says that
// it cannot; the bounds and the exact sums are those of Shewchuk (1997), Discrete and Computational Geometry 18.
#pragma once

#include <germgrain/geometry.hpp>

namespace germgrain::mosaics {

int exact_turn(Point a, Point b, Point c);
bool exactly_in_circle(Point a, Point b, Point c, Point p);

inline bool precedes(Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }

/// Whether a, b, c turn from the y axis towards the x axis, against the order of a cell's corners.
inline bool turns_back(Point a, Point b, Point c) {
  const double left = (a.x - c.x) * (b.y - c.y), right = (a.y - c.y) * (b.x - c.x);
  if (std::abs(left - right) > 4e-16 * (std::abs(left) + std::abs(right))) [[likely]]
    return left < right;
  return exact_turn(a, b, c) < 0;
}

/// Whether p lies in the circle through a, b and c, which turn forwards. Points on one circle are settled by their
/// places alone, so a lattice is triangulated alike in every tile.
inline bool in_circle(Point a, Point b, Point c, Point p) {
  const double ax = a.x - p.x, ay = a.y - p.y, bx = b.x - p.x, by = b.y - p.y, cx = c.x - p.x, cy = c.y - p.y;
  const double lift_a = ax * ax + ay * ay, lift_b = bx * bx + by * by, lift_c = cx * cx + cy * cy;
  const double sum = lift_a * (bx * cy - cx * by) + lift_b * (cx * ay - ax * cy) + lift_c * (ax * by - bx * ay);
  const double size = lift_a * (std::abs(bx * cy) + std::abs(cx * by)) +
                      lift_b * (std::abs(cx * ay) + std::abs(ax * cy)) +
                      lift_c * (std::abs(ax * by) + std::abs(bx * ay));
  if (std::abs(sum) > 1.2e-15 * size) [[likely]]
    return sum > 0;
  return exactly_in_circle(a, b, c, p);
}

}  // namespace germgrain::mosaics
