#include "fitting/radius_law.hpp"

#include <algorithm>

namespace germgrain::closed_sets {

double PositiveNormal::mass() const { return std::erfc(-location / scale / std::sqrt(2.0)) / 2; }

double PositiveNormal::mean() const {
  return location + scale * std::exp(-square(location / scale) / 2) / std::sqrt(2 * pi) / mass();
}

// By parts, E R^k = location E R^(k-1) + (k - 1) scale² E R^(k-2).
double PositiveNormal::moment(int order) const {
  if (order < 2) return order == 0 ? 1 : mean();
  return location * moment(order - 1) + (order - 1) * square(scale) * moment(order - 2);
}

// The ratio of variance to squared mean falls as location / scale rises, so bisection finds it.
PositiveNormal PositiveNormal::with_moments(double mean, double variance) {
  if (variance < square(mean / 8)) return {mean, std::sqrt(std::max(variance, square(1e-4 * mean)))};
  double low = -3, high = 9;
  for (int step = 0; step < 50; ++step) {
    const PositiveNormal unit{(low + high) / 2, 1};
    (unit.moment(2) / square(unit.mean()) > 1 + variance / square(mean) ? low : high) = unit.location;
  }
  const double scale = mean / PositiveNormal{low, 1}.mean();
  return {low * scale, scale};
}

Value size_node(double mean, double mean_square, double skewness) {
  const double sd = std::sqrt(std::max(mean_square - mean * mean, 0.0)), spread = sd / mean;
  if (spread < 0.01) return std::sqrt(mean_square);
  const auto law = [](const char* type, double law_mean, double law_sd) {
    return Value::map({{"type", type}, {"mean", law_mean}, {"sd", law_sd}});
  };
  // A gamma law's skewness is 2 spread, and a lognormal's 3 spread + spread³.
  if (skewness > 2.5 * spread + std::pow(spread, 3) / 2) return law("lognormal", mean, sd);
  if (skewness > 1.3 * spread || spread > 0.6) return law("gamma", mean, sd);
  const PositiveNormal normal = PositiveNormal::with_moments(mean, sd * sd);
  return law("normal", normal.location, normal.scale);
}

Value disc_node(const Densities& densities, double pixel_size) {
  const Value radius = size_node(densities.mean_radius() * pixel_size,
                                 densities.mean_square_radius() * square(pixel_size), densities.skewness);
  return Value::map({{"type", "disc"}, {"radius", radius}});
}

}  // namespace germgrain::closed_sets
