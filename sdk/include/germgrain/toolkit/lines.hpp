// Poisson lines on the whole plane, and the cells between them. On average intensity x perimeter of them hit a convex
// set, so their length in unit area is pi x intensity.
#pragma once

#include <germgrain/toolkit/cells.hpp>

#include <vector>

namespace germgrain {

/// The points with x normal.cos + y normal.sin = offset.
struct Line {
  Key key;
  portable::Direction normal;
  double offset;

  double signed_distance(Point p) const { return p.x * normal.cos + p.y * normal.sin - offset; }
};

/// The lines that hit the rectangle, in order of their keys. Raising the intensity only adds lines.
std::vector<Line> poisson_lines(Key key, double intensity, const Rect& rect);

/// The cells of those lines that overlap the rectangle, whole, each at its centroid and with a key that is the same in
/// every window. The intensity must be positive. cell_runs finds their samples, and border_runs those of the lines.
ConvexCells line_cells(Key key, double intensity, const Rect& rect);

}  // namespace germgrain
