#include "fitting/positive_normal.hpp"

#include <germgrain/math.hpp>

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

}  // namespace germgrain::closed_sets
