// The Delaunay triangulation of the germs about a tile, with a proof that more distant germs cannot change it there.
#pragma once

#include <germgrain/point_process.hpp>

#include <cstdint>
#include <vector>

namespace germgrain::mosaics {

/// Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, in the order of a cell's corners. Four distant ghost points
/// enclose the germs; they are points 0 to 3, and germ i is point i + 4.
class Triangulation {
 public:
  static constexpr uint32_t ghosts = 4, none = ~uint32_t{0};

  explicit Triangulation(const Rect& enclosure);
  /// Of germs at one place, that with the least key counts.
  void add(const Batch& germs);

  const Batch& germs() const { return germs_; }
  uint32_t triangle_count() const { return static_cast<uint32_t>(from_.size() / 3); }
  Point place(uint32_t point) const { return places_[point]; }
  /// The row of germs() that stands at a point that is no ghost.
  uint32_t row(uint32_t point) const { return rows_[point]; }
  uint32_t from(uint32_t edge) const { return from_[edge]; }
  /// The next half-edge that leaves the same point, which must be no ghost.
  uint32_t around(uint32_t edge) const { return twin_[edge % 3 == 0 ? edge + 2 : edge - 1]; }
  /// For each point a half-edge that leaves it; none for a germ that gave way to another.
  std::vector<uint32_t> leaving() const;
  /// It has the same bits wherever the triangle is found.
  Point circumcentre(uint32_t triangle) const;

 private:
  static uint32_t next(uint32_t edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  uint32_t locate(Point p) const;
  void insert(uint32_t point);

  Batch germs_;
  std::vector<Point> places_;
  std::vector<uint32_t> rows_, from_, twin_;
  uint32_t last_ = 0;
  struct Rim {
    uint32_t from, to, twin;
  };
  std::vector<uint32_t> pending_, cavity_;
  std::vector<Rim> rim_;
};

/// Widens a search for germs until the circumcircles that matter lie within it.
class GermSearch {
 public:
  GermSearch(const Call& call, const PointProcessRef& germs, const Frame& frame, const Rect& tile);

  const Triangulation& triangulation() const { return triangulation_; }
  /// The germs lie in a bounded part of the plane.
  bool bounded() const { return std::isfinite(extent_.width()) && std::isfinite(extent_.height()); }
  /// The disc about `centre` through `on` must be known to hold no other germ.
  void require_empty(Point centre, Point on);
  /// If a requirement was not met, adds more germs and returns true: ask again for all that is needed then.
  bool widen();

 private:
  void fetch(std::span<const Rect> rects);

  const Call& call_;
  const PointProcessRef& germs_;
  Rect tile_, extent_, searched_, wanted_, enclosure_;
  Triangulation triangulation_;
  double allowed_ = max_count;
  static constexpr double max_count = 8e6;
};

}  // namespace germgrain::mosaics
