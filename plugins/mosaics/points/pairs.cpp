#include "pairs.hpp"

#include <numeric>

namespace germgrain::mosaics {
namespace {

constexpr double heaviest_pair = 100;

/// Finds the first radius that is at least a distance, from a table of even steps and a short walk.
class RadiusFinder {
 public:
  explicit RadiusFinder(std::span<const double> radii)
      : radii_(radii), scale_(radii.back() > 0 ? steps / radii.back() : 0), first_(steps + 1) {
    for (size_t i = 0; i <= steps && scale_ > 0; ++i)
      first_[i] =
          std::lower_bound(radii.begin(), radii.end(), (static_cast<double>(i) - 1e-6) / scale_) - radii.begin();
  }
  size_t operator()(double distance) const {
    size_t k = first_[static_cast<size_t>(std::min<double>(distance * scale_, steps))];
    while (k < radii_.size() && radii_[k] < distance) ++k;
    return k;
  }

 private:
  static constexpr size_t steps = 1024;
  std::span<const double> radii_;
  double scale_;
  std::vector<size_t> first_;
};

}  // namespace

Correction correction_named(const std::string& name) {
  return name == "isotropic" ? Correction::isotropic : name == "border" ? Correction::border : Correction::translation;
}

PointPattern PointPattern::of(const Data& data) {
  PointPattern pattern{{}, data.frame.domain};
  if (pattern.window.empty()) throw InputError("the points' window has no area; give input.window");
  for (size_t i = 0; i < data.points->count; ++i) {
    const Point p{data.points->x[i], data.points->y[i]};
    if (!(pattern.edge_distance(p) >= 0) || std::isnan(p.y))
      throw InputError("the point (" + brief(p.x) + ", " + brief(p.y) + ") lies outside the window");
    pattern.points.push_back(p);
  }
  return pattern;
}

double PointPattern::usual_reach(double neighbours) const {
  double reach = std::min(window.width(), window.height()) / 4;
  while (pi * square(reach) * intensity() > neighbours) reach /= 2;
  return reach;
}

double PointPattern::isotropic_weight(Point a, double distance) const {
  // Each side cuts off an arc, and the arcs of two sides overlap if the circle holds their corner.
  const double sides[] = {a.x - window.x0, a.y - window.y0, window.x1 - a.x, window.y1 - a.y};
  double half_arc[4], outside = 0;
  for (int i = 0; i < 4; ++i) half_arc[i] = sides[i] < distance ? std::acos(sides[i] / distance) : 0;
  for (int i = 0; i < 4; ++i) outside += std::min(pi / 2, half_arc[i] + half_arc[(i + 1) % 4]);
  return 1 / std::max(1 / heaviest_pair, 1 - outside / (2 * pi));
}

double PointPattern::translation_weight(Point a, Point b) const {
  const double width = window.width(), height = window.height();
  return std::min(heaviest_pair, width * height / ((width - std::abs(a.x - b.x)) * (height - std::abs(a.y - b.y))));
}

Bands::Bands(std::span<const Point> points, double reach) : sorted_(points.size()), reach_(reach) {
  double top = infinity, bottom = -infinity;
  for (const Point& p : points) top = std::min(top, p.y), bottom = std::max(bottom, p.y);
  const double height = std::max({reach * (1 + 1e-6), 1e-9 * (bottom - top), 1e-300});
  for (size_t i = 0; i < points.size(); ++i) sorted_[i] = {std::floor((points[i].y - top) / height), points[i]};
  std::sort(sorted_.begin(), sorted_.end(),
            [](const Entry& a, const Entry& b) { return a.band != b.band ? a.band < b.band : a.at.x < b.at.x; });
}

std::vector<double> RipleySums::k() const {
  std::vector<double> values(pairs.size());
  for (size_t i = 0; i < values.size(); ++i) values[i] = scale[i] > 0 ? pairs[i] / scale[i] : unknown;
  return values;
}

RipleySums ripley_sums(const Call& call, const PointPattern& pattern, std::span<const double> radii,
                       Correction correction) {
  // Both lists first hold the changes from one radius to the next.
  RipleySums sums{std::vector<double>(radii.size() + 1), std::vector<double>(radii.size() + 1)};
  const RadiusFinder first_from(radii);
  const auto first_beyond_edge = [&](Point p) {
    const double edge = pattern.edge_distance(p);
    size_t k = first_from(edge);
    return k < radii.size() && radii[k] == edge ? ++k : k;
  };
  Bands(pattern.points, radii.back()).for_each_pair(call, [&](Point a, Point b, double distance) {
    const size_t k = first_from(distance);
    if (correction == Correction::translation) {
      sums.pairs[k] += 2 * pattern.translation_weight(a, b);
      return;
    }
    for (const Point end : {a, b}) {
      if (correction == Correction::isotropic) {
        sums.pairs[k] += pattern.edge_distance(end) >= distance ? 1 : pattern.isotropic_weight(end, distance);
      } else if (const size_t stop = first_beyond_edge(end); k < stop) {
        ++sums.pairs[k], --sums.pairs[stop];
      }
    }
  });
  if (correction == Correction::border) {
    for (const Point& p : pattern.points) ++sums.scale[0], --sums.scale[first_beyond_edge(p)];
  } else {
    sums.scale[0] = pattern.count() - 1;
  }
  for (std::vector<double>* list : {&sums.pairs, &sums.scale}) {
    list->pop_back();
    std::partial_sum(list->begin(), list->end(), list->begin());
  }
  for (double& scale : sums.scale) scale *= pattern.intensity();
  return sums;
}

std::vector<double> even_radii(double reach, int count) {
  std::vector<double> radii(count);
  for (int k = 0; k < count; ++k) radii[k] = reach * (k + 1) / count;
  return radii;
}

void check_radii(std::span<const double> radii) {
  for (size_t k = 1; k < radii.size(); ++k)
    if (radii[k] <= radii[k - 1])
      throw InputError("radii", "the radii must increase, but " + brief(radii[k]) + " follows " + brief(radii[k - 1]));
}

}  // namespace germgrain::mosaics
