// A mixture of Gaussians in one channel or three, by the EM algorithm of Dempster, Laird and Rubin (1977).
#pragma once

#include <germgrain/toolkit/matrix.hpp>

#include <span>
#include <vector>

namespace germgrain::mosaics {

struct Component {
  double share = 0;
  std::vector<double> mean;
  Matrix covariance;
};

class GaussianMixture {
 public:
  /// Of observations that are the rows. With a count of 0, components are added while Schwarz's criterion improves.
  static GaussianMixture fit(const Matrix& observations, int count, int most);

  /// From the darkest to the brightest.
  const std::vector<Component>& components() const { return components_; }
  /// Writes each component's chance of having given the value, and returns the logarithm of the density.
  double posterior(const double* value, double* chances) const;
  size_t likeliest(const double* value) const;

 private:
  struct Weighted;
  explicit GaussianMixture(std::vector<Component> components);
  double log_term(size_t k, const double* value) const;
  /// Returns the log likelihood.
  double refine(const Weighted& data, int rounds);
  GaussianMixture split(size_t k) const;

  std::vector<Component> components_;
  std::vector<Matrix> whitening_;
  std::vector<double> log_scale_;
};

}  // namespace germgrain::mosaics
