// What every estimator of a model of discs arrives at, and how it is reported.
#pragma once

#include <germgrain/results.hpp>
#include <germgrain/toolkit/matrix.hpp>

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace germgrain::closed_sets {

// The intensity times the mean of 1, R and R², in pixels.
using Triple = std::array<double, 3>;

// The ends of a 95% interval, as multiples of the estimate.
using Factors = std::array<double, 2>;

struct Densities {
  Triple value{};
  Matrix covariance{3, 3};  // widened, where it rests on few degrees of freedom, so that 1.96 sd gives 95% bounds
  double skewness = 0;      // of the radius, if it is known to be more than a normal law's
  double grains = 0;        // how many the estimate rests on
  std::string method;
  std::vector<std::string> warnings;
  // In place of the covariance, where errors are lopsided: for the intensity, E R, E R² and the radius's sd.
  std::optional<std::array<Factors, 4>> uneven;

  double mean_radius() const { return value[1] / value[0]; }
  double mean_square_radius() const { return value[2] / value[0]; }
  // The standard error of the logarithm of the product of the values, each to its power.
  double log_error(const Triple& powers) const;
  // Of the intensity for order 0, and else of that moment of the radius.
  Factors factors(size_t order) const;
};

// A factor for a variance that is itself estimated from so few discs, by which 1.96 sd gives Student's 95% bounds.
double small_sample_widening(double count);

// Solves the blocks' counts, one block a row, then again without each in turn to find the covariance (the jackknife).
Densities jackknife(const Matrix& blocks, const std::function<Triple(const Matrix&)>& solve);

// Adds a positive number with its 95% bounds.
Result report_positive(Results& results, const char* name, double value, const Factors& factors);

// Adds the two moments of the radius, the method and the warnings.
void report_radii(Results& results, const Densities& densities, double pixel_size);

}  // namespace germgrain::closed_sets
