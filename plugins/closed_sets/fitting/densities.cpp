#include "fitting/densities.hpp"

#include <germgrain/error.hpp>

#include <algorithm>

namespace germgrain::closed_sets {

namespace {

// Even on a logarithmic scale.
Factors even_factors(double log_error) {
  const double factor = std::exp(1.96 * std::min(log_error, 10.0));
  return {1 / factor, factor};
}

}  // namespace

double Densities::log_error(const Triple& powers) const {
  double variance = 0;
  for (size_t i = 0; i < 3; ++i)
    for (size_t j = 0; j < 3; ++j) variance += powers[i] / value[i] * covariance(i, j) * powers[j] / value[j];
  return std::sqrt(std::max(variance, 0.0));
}

Factors Densities::factors(size_t order) const {
  if (uneven) return (*uneven)[order];
  if (order == 0) return even_factors(log_error({1, 0, 0}));
  // Discs of one size leave no sampling error, but pixels still fix a radius only to about a thirtieth of their side.
  const double resolution = 0.03 / mean_radius();
  return even_factors(std::hypot(log_error(order == 1 ? Triple{-1, 1, 0} : Triple{-1, 0, 1}), order * resolution));
}

double small_sample_widening(double count) {
  return count > 2 ? count / (count - 1) * square(1 + 1.3 / (count - 1)) : 4;
}

Densities jackknife(const Matrix& blocks, const std::function<Triple(const Matrix&)>& solve) {
  Matrix others = blocks, solutions(blocks.rows, 3);
  for (size_t k = 0; k < blocks.rows; ++k) {
    std::ranges::fill(others.row(k), 0);
    std::ranges::copy(solve(others), solutions.row(k).begin());
    std::ranges::copy(blocks.row(k), others.row(k).begin());
  }
  Densities densities{.value = solve(blocks), .covariance = covariance(solutions)};
  const double count = blocks.rows, student = 1 + 1.3 / (count - 1);  // Student's 97.5% point over the normal law's
  for (double& entry : densities.covariance.values) entry *= square((count - 1) * student) / count;
  return densities;
}

Result report_positive(Results& results, const char* name, double value, const Factors& factors) {
  results.interval(name, value * factors[0], value * factors[1]);
  return results.number(name, value).quantity(name);
}

void report_radii(Results& results, const Densities& densities, double pixel_size) {
  report_positive(results, "mean_radius", densities.mean_radius() * pixel_size, densities.factors(1))
      .label("Mean radius")
      .unit(units::length);
  report_positive(results, "mean_square_radius", densities.mean_square_radius() * square(pixel_size),
                  densities.factors(2))
      .label("Mean square radius")
      .unit(units::area);
  results.text("method", densities.method).label("Method");
  for (const std::string& warning : densities.warnings) results.warn(warning);
  if (densities.grains < 10)
    results.warn("the estimate rests on about " + brief(std::round(densities.grains)) +
                 " grains, too few for it or its intervals to be trusted");
}

}  // namespace germgrain::closed_sets
