// Convex cells that tile the plane, and the samples of a grid that each holds.
#pragma once

#include <germgrain/batch.hpp>
#include <germgrain/geometry.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace germgrain {

/// More cells than this in one tile is refused.
inline constexpr double max_cells = 8e6;

/// Throws InputError if that many cells are over the limit.
void check_cell_count(double expected);

/// Corners run from the x axis towards the y axis. Neighbours must meet edge to edge and give a shared corner the same
/// bits, in every tile: then no sample is missed and none depends on the tiling.
struct ConvexCells {
  Batch rows;
  std::vector<Point> corners;
  std::vector<uint32_t> starts = {0};

  size_t size() const { return rows.size(); }
  std::span<const Point> polygon(size_t i) const { return {corners.data() + starts[i], starts[i + 1] - starts[i]}; }
  void add(Key key, Point place, std::span<const Point> polygon) {
    rows.add(key, place.x, place.y);
    corners.insert(corners.end(), polygon.begin(), polygon.end());
    starts.push_back(static_cast<uint32_t>(corners.size()));
  }
};

struct PolygonMeasures {
  double area = 0, perimeter = 0;
  Point centroid{0, 0};
  int sides = 0;  ///< without those that only rounding has left
};
PolygonMeasures measure_polygon(std::span<const Point> polygon);

/// Whether a convex polygon and a rectangle share more than an edge.
bool overlaps(std::span<const Point> polygon, const Rect& rect);

/// Columns begin <= x < end of one row of a grid lie in the cell at that index.
struct CellRun {
  int row, begin, end;
  uint32_t cell;
};

/// Runs that cover the cells. Where rounding gives a sample to two, the later run counts.
std::vector<CellRun> cell_runs(const ConvexCells& cells, const Grid& grid);

/// The parts of those runs that lie within `distance` of their cell's edge.
std::vector<CellRun> border_runs(const ConvexCells& cells, std::span<const CellRun> runs, const Grid& grid,
                                 double distance);

/// For each sample the index of its cell, or no_region, as paint_regions and label_regions take them.
std::vector<uint32_t> run_regions(std::span<const CellRun> runs, const Grid& grid);

}  // namespace germgrain
