#include "discs/census.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace germgrain::closed_sets {
namespace {

// Smaller discs are a few pixels with no shape.
constexpr double least_radius = 1;

// Points about a pixel apart, just clear of a disc's own pixels: the one rule that judges real discs and trial ones.
class Rim {
 public:
  Rim(const Circle& circle, double shortest_arc) {
    const double radius = circle.radius + 1;
    const int count = int(std::ceil(2 * std::numbers::pi * radius));
    needed_ = int(std::lround(std::min(shortest_arc * radius / circle.radius, 0.7 * count)));
    points_.resize(count + 2 * needed_);
    for (int k = 0; k < count; ++k) {
      const double angle = 2 * std::numbers::pi * k / count;
      points_[needed_ + k] = {int(std::floor(circle.x + radius * std::cos(angle))),
                              int(std::floor(circle.y + radius * std::sin(angle)))};
    }
    std::copy_n(&points_[count], needed_, points_.begin());
    std::copy_n(&points_[needed_], needed_, &points_[needed_ + count]);
  }

  // The cells in which the rim, moved by (x, y), has a long enough run on the background.
  void exposed_cells(const DiscPicture& picture, int x, int y, std::vector<std::uint32_t>& cells) const {
    cells.clear();

    // Every long enough run holds one of these points.
    for (int k = needed_; k < int(points_.size()) - needed_; k += needed_) {
      if (picture.image.at(x + points_[k][0], y + points_[k][1]) != Phase::background) continue;
      const std::uint32_t cell = picture.cell(x + points_[k][0], y + points_[k][1]);
      if (std::find(cells.begin(), cells.end(), cell) != cells.end()) continue;
      const auto open = [&](int step) {
        const auto& point = points_[k + step];
        return picture.shows_background(x + point[0], y + point[1], cell);
      };
      int run = 1;
      for (int step = 1; run < needed_ && open(step); ++step) ++run;
      for (int step = -1; run < needed_ && open(step); --step) ++run;
      if (run < needed_) continue;
      cells.push_back(cell);
      if (picture.cells.empty()) return;
    }
  }

 private:
  std::vector<std::array<int, 2>> points_;  // once round, and `needed_` more at each end
  int needed_;
};

double exposure(const DiscPicture& picture, const Recovery& recovery, double radius, const Trend& trend) {
  const Rim rim({0.5, 0.5, radius}, recovery.shortest_arc);
  const PhaseImage& image = picture.image;
  // Some fifteen trials a disc leave an error far below that of the count.
  const double trials = 3000 + 15.0 * recovery.discs.size();
  const int margin = int(radius) + 2;
  const double area = (image.width + 2.0 * margin) * (image.height + 2.0 * margin);
  const int step = std::max(1, int(std::sqrt(area / trials)));
  std::vector<std::uint32_t> cells;
  double sum = 0;
  // Each column of trials is shifted, so that none of the frame's sides is met at one offset only.
  for (int x = -margin - step, column = 0; x < image.width + margin; x += step, ++column) {
    for (int y = -margin - column % step, row = 0; y < image.height + margin; y += step, ++row) {
      const int shifted = x + row % step;
      rim.exposed_cells(picture, shifted, y, cells);
      if (!cells.empty()) sum += cells.size() * (trend ? trend(shifted + 0.5) : 1);
    }
  }
  return std::max(sum, 1.0) * step * step;
}

// The exposure as a function of the radius: straight between a few radii, evenly spaced in their square roots.
class ExposureCurve {
 public:
  ExposureCurve(const DiscPicture& picture, const Recovery& recovery, double least, double most, const Trend& trend)
      : first_(std::sqrt(least)), step_(std::max(std::sqrt(most) - first_, 1e-3) / (knots - 1)) {
    for (int k = 0; k < knots; ++k) values_[k] = exposure(picture, recovery, std::pow(first_ + k * step_, 2), trend);
  }

  double operator()(double radius) const {
    const double at = (std::sqrt(radius) - first_) / step_;
    const int k = std::clamp(int(at), 0, knots - 2);
    return values_[k] + (at - k) * (values_[k + 1] - values_[k]);
  }

 private:
  static constexpr int knots = 8;
  double first_, step_;
  std::array<double, knots> values_{};
};

// A short arc allows many radii. This rules out those at which the disc would reach into the background.
RadiusBelief within_foreground(const DiscPicture& picture, const RecoveredDisc& disc, RadiusBelief belief) {
  if (belief.variance < 0.25) return belief;
  double weights = 0, sum = 0, squares = 0;
  for (int step = -4; step <= 4; ++step) {
    const double z = 0.7 * step, radius = belief.mean + z * std::sqrt(belief.variance), weight = std::exp(-z * z / 2);
    if (radius < least_radius) continue;
    if (weights > 0 && !picture.holds(disc.fit.with_radius(radius), disc.cell)) break;
    weights += weight, sum += weight * radius, squares += weight * radius * radius;
  }
  if (weights == 0) return belief;
  return {sum / weights, std::max(squares / weights - sum * sum / (weights * weights), 0.0)};
}

}  // namespace

std::vector<RadiusBelief> pool_radii(const std::vector<RadiusBelief>& measured, RadiusBelief start) {
  std::vector<RadiusBelief> pooled(measured.size());
  RadiusBelief law = start;
  for (int step = 0; step < 20 && !measured.empty(); ++step) {
    double sum = 0, squares = 0;
    for (std::size_t k = 0; k < measured.size(); ++k) {
      const double trust = law.variance / (law.variance + measured[k].variance);
      pooled[k] = {law.mean + trust * (measured[k].mean - law.mean), trust * measured[k].variance};
      sum += pooled[k].mean, squares += pooled[k].mean * pooled[k].mean + pooled[k].variance;
    }
    law.mean = sum / measured.size();
    law.variance = std::max(squares / measured.size() - law.mean * law.mean, 1e-6);
  }
  return pooled;
}

std::vector<CountedDisc> count_discs(const DiscPicture& picture, const Recovery& recovery, const Trend& trend) {
  std::vector<const RecoveredDisc*> shown;
  std::vector<RadiusBelief> measured;
  std::vector<std::uint32_t> cells;
  for (const RecoveredDisc& disc : recovery.discs) {
    const Circle& circle = disc.fit.circle;
    // A few cracks can give a circle that runs along another disc's arc.
    const double own_arc = 0.5 * std::min(recovery.shortest_arc, std::numbers::pi * circle.radius);
    if (circle.radius < least_radius || disc.cracks < own_arc) continue;
    Rim(circle, recovery.shortest_arc).exposed_cells(picture, 0, 0, cells);
    if (std::find(cells.begin(), cells.end(), disc.cell) == cells.end()) continue;
    shown.push_back(&disc);
    measured.push_back(disc.fit.radius);
  }
  if (shown.empty()) return {};

  const double typical = recovery.typical_radius;
  const std::vector<RadiusBelief> radii = pool_radii(measured, {typical, typical * typical / 4});
  std::vector<CountedDisc> counted;
  double least = INFINITY, most = 0;
  for (std::size_t k = 0; k < shown.size(); ++k) {
    const RadiusBelief belief = within_foreground(picture, *shown[k], radii[k]);
    const double radius = std::max(belief.mean, least_radius);
    counted.push_back({shown[k]->fit.with_radius(radius), belief.variance, 0});
    least = std::min(least, radius), most = std::max(most, radius);
  }
  const ExposureCurve curve(picture, recovery, least, most, trend);
  for (CountedDisc& disc : counted) {
    // The weight varies over the radii that a short arc allows, and favours the smaller.
    const double radius = disc.circle.radius, sd = std::sqrt(disc.variance);
    const double below = 1 / curve(std::max(radius - sd, least)), above = 1 / curve(std::min(radius + sd, most));
    disc.weight = (below + above) / 2;
    disc.circle.radius += sd * (above - below) / (above + below);
  }
  return counted;
}

}  // namespace germgrain::closed_sets
