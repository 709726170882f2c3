// The pairs of points that are no further apart than some reach.
#pragma once

#include <germgrain/call.hpp>
#include <germgrain/geometry.hpp>

#include <functional>
#include <span>
#include <vector>

namespace germgrain::mosaics {

/// The greatest number whose rounded root is at most r: squares compare with it just as distances do with r.
double square_limit(double r);

/// From one point of each pair to the other. The lists may be longer than the count.
struct Offsets {
  size_t count = 0;
  std::vector<double> dx, dy;
  double squared(size_t i) const { return square(dx[i]) + square(dy[i]); }
};

/// Points in bands a reach high, each in order of x: a point's neighbours are then in three short runs, however
/// unevenly the points lie.
class Neighbours {
 public:
  Neighbours(std::span<const Point> points, double reach);

  /// Gives each pair once, many at a time.
  void pairs(const Call& call, const std::function<void(const Offsets&)>& visit) const;
  /// Gives each wanted point with all its neighbours.
  void around(const Call& call, const std::function<bool(Point)>& wanted,
              const std::function<void(Point, const Offsets&)>& visit) const;

 private:
  struct Run {
    size_t begin = 0, end = 0;
  };
  /// Moves it forward to the part of a band that is within reach of x.
  void advance(Run& run, double band, double x) const;
  void gather(size_t point, Run others, Offsets& found) const;

  size_t count_;
  double reach_, limit_;
  std::vector<double> band_, x_, y_;
};

}  // namespace germgrain::mosaics
