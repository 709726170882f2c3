#include "fitting/grain_nodes.hpp"

#include <algorithm>

#include "fitting/positive_normal.hpp"

namespace germgrain::closed_sets {
namespace {

Value size_node(double mean, double mean_square, double skewness) {
  const double sd = std::sqrt(std::max(mean_square - mean * mean, 0.0)), spread = sd / mean;
  if (spread < 0.02) return std::sqrt(mean_square);
  if (spread < 0.1) skewness = 0;  // the three laws are then alike
  const auto law = [](const char* type, double law_mean, double law_sd) {
    return Value::map({{"type", type}, {"mean", law_mean}, {"sd", law_sd}});
  };
  // A gamma law's skewness is 2 spread, and a lognormal's 3 spread + spread³.
  if (skewness > 2.5 * spread + std::pow(spread, 3) / 2) return law("lognormal", mean, sd);
  if (skewness > 1.3 * spread || spread > 0.6) return law("gamma", mean, sd);
  const PositiveNormal normal = PositiveNormal::with_moments(mean, sd * sd);
  return law("normal", normal.location, normal.scale);
}

}  // namespace

// The ellipse's is Ramanujan's first approximation.
double unit_perimeter(bool ellipse, double aspect) {
  if (!ellipse) return 2 * (1 + aspect) / std::sqrt(aspect);
  return (3 * (1 + aspect) - std::sqrt((3 + aspect) * (1 + 3 * aspect))) * std::sqrt(pi / aspect);
}

double aspect_of(bool ellipse, double area, double perimeter) {
  double low = 1e-4, high = 1;
  for (int step = 0; step < 40; ++step) {
    const double aspect = std::sqrt(low * high);
    (unit_perimeter(ellipse, aspect) > perimeter / std::sqrt(area) ? low : high) = aspect;
  }
  return high;
}

Value disc_node(const Densities& densities, double pixel_size) {
  const Value radius = size_node(densities.mean_radius() * pixel_size,
                                 densities.mean_square_radius() * square(pixel_size), densities.skewness);
  return Value::map({{"type", "disc"}, {"radius", radius}});
}

Value grain_node(const std::string& shape, double area, double perimeter) {
  if (shape == "square") return Value::map({{"type", shape}, {"side", size_node(perimeter / 4, area, 0)}});
  const bool ellipse = shape == "ellipse";
  const double aspect = aspect_of(ellipse, area, perimeter), length = std::sqrt(area / aspect * (ellipse ? 4 / pi : 1));
  return Value::map({{"type", shape}, {ellipse ? "major" : "length", length}, {"aspect", aspect}});
}

}  // namespace germgrain::closed_sets
