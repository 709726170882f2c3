#include "fitting/densities.hpp"

#include <germgrain/error.hpp>

#include <algorithm>

namespace germgrain::closed_sets {

double Densities::log_error(const Triple& powers) const {
  double variance = 0;
  for (size_t i = 0; i < 3; ++i)
    for (size_t j = 0; j < 3; ++j) variance += powers[i] / value[i] * covariance(i, j) * powers[j] / value[j];
  return std::sqrt(std::max(variance, 0.0));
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

Result report_positive(Results& results, const char* name, double value, double log_error) {
  const double factor = std::exp(1.96 * std::min(log_error, 10.0));
  results.interval(name, value / factor, value * factor);
  return results.number(name, value).quantity(name);
}

void report_radii(Results& results, const Densities& densities, double pixel_size) {
  // Discs of one size leave no sampling error, but pixels still fix a radius only to about a fiftieth of their side.
  const double resolution = 0.02 / densities.mean_radius();
  report_positive(results, "mean_radius", densities.mean_radius() * pixel_size,
                  std::hypot(densities.log_error({-1, 1, 0}), resolution))
      .label("Mean radius")
      .unit(units::length);
  report_positive(results, "mean_square_radius", densities.mean_square_radius() * square(pixel_size),
                  std::hypot(densities.log_error({-1, 0, 1}), 2 * resolution))
      .label("Mean square radius")
      .unit(units::area);
  results.text("method", densities.method).label("Method");
  for (const std::string& warning : densities.warnings) results.warn(warning);
  if (densities.grains < 10)
    results.warn("the estimate rests on about " + brief(std::round(densities.grains)) +
                 " grains, too few for it or its intervals to be trusted");
}

}  // namespace germgrain::closed_sets
