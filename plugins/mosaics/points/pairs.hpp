// Close pairs of a point pattern in a rectangle, and the edge corrections that weigh them.
#pragma once

#include <germgrain/call.hpp>
#include <germgrain/data.hpp>

#include <span>
#include <string>
#include <vector>

namespace germgrain::mosaics {

enum class Correction { isotropic, translation, border };
Correction correction_named(const std::string& name);

struct PointPattern {
  std::vector<Point> points;
  Rect window;

  /// Throws InputError if the window has no area, or a point lies outside it.
  static PointPattern of(const Data& data);
  double count() const { return static_cast<double>(points.size()); }
  double intensity() const { return count() / window.area(); }
  /// A quarter of the shorter side, halved until a point has at most about that many neighbours within it.
  double usual_reach(double neighbours) const;

  /// Of the pair from a to b, which is `distance` long: the inverse of the chance that such a pair is seen, relative
  /// to that of a point (Ripley, 1977; Ohser, 1983). As in spatstat, it is at most 100.
  double isotropic_weight(Point a, double distance) const;
  double translation_weight(Point a, Point b) const;
  double edge_distance(Point p) const {
    return std::min({p.x - window.x0, window.x1 - p.x, p.y - window.y0, window.y1 - p.y});
  }
};

/// Points in bands a reach high, each in order of x: a point's neighbours are then in two short stretches, however
/// unevenly the points lie.
class Bands {
 public:
  Bands(std::span<const Point> points, double reach);

  /// Calls visit(a, b, distance) once for each pair that is no further apart than the reach.
  template <class Visit>
  void for_each_pair(const Call& call, const Visit& visit) const {
    const double limit = square(reach_) * (1 + 1e-12);
    size_t below = 0;
    for (size_t i = 0; i < sorted_.size(); ++i) {
      if (i % 256 == 0) call.check_cancelled();
      const auto [band, a] = sorted_[i];
      const auto sweep = [&, a = a](size_t j, double in_band) {
        for (; j < sorted_.size() && sorted_[j].band == in_band && sorted_[j].at.x - a.x <= reach_; ++j) {
          const double squared = square(sorted_[j].at.x - a.x) + square(sorted_[j].at.y - a.y);
          if (squared <= limit) visit(a, sorted_[j].at, std::sqrt(squared));
        }
      };
      while (below < sorted_.size() &&
             (sorted_[below].band <= band || (sorted_[below].band == band + 1 && a.x - sorted_[below].at.x > reach_)))
        ++below;
      sweep(i + 1, band), sweep(below, band + 1);
    }
  }

 private:
  struct Entry {
    double band;
    Point at;
  };
  std::vector<Entry> sorted_;
  double reach_;
};

/// K at each radius is its pairs over its scale, and both add over samples.
struct RipleySums {
  std::vector<double> pairs, scale;
  std::vector<double> k() const;
};
/// The radii must increase.
RipleySums ripley_sums(const Call& call, const PointPattern& pattern, std::span<const double> radii,
                       Correction correction);

/// That many equal steps up to the reach, without 0.
std::vector<double> even_radii(double reach, int count);
/// Throws InputError("radii", ...) unless they increase.
void check_radii(std::span<const double> radii);

}  // namespace germgrain::mosaics
