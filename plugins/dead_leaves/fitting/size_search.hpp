// Finds the leaf sizes whose difference function has the shape of a measured one, and how far each may be off.
#pragma once

#include <germgrain/call.hpp>
#include <germgrain/toolkit/matrix.hpp>

#include <array>
#include <optional>
#include <vector>

#include "leaf_variogram.hpp"

namespace germgrain::dead_leaves {

/// The shape of a curve without its height: the steps of its logarithm from each lag to the next.
std::vector<double> log_steps(const std::vector<double>& v);

/// Generalised least squares on log_steps, over the members of LeafSizes in their order.
class SizeSearch {
 public:
  using Place = std::array<double, 4>;
  using Given = std::array<std::optional<double>, 4>;
  static constexpr Place lower{1, -3, 0, 0}, upper{5, 7, most_log2_radius, 4};
  static LeafSizes sizes(const Place& at) { return {at[0], at[1], std::max(at[1], at[2]), at[3]}; }

  /// `usual` settles what the data leave open. `covariance` is that of the steps.
  SizeSearch(const std::vector<int>& lags, const std::vector<double>& v, const Matrix& covariance, const Given& given,
             const Place& usual);

  /// The best place, with a weak pull towards the usual one.
  Place best(const Call& call) const;
  double chi_square(const Place& at) const;

  /// Where the chi-square, at its least over the other variables, first exceeds `limit` on the way from `from` to the
  /// upper or lower bound of one variable. Nothing if it never does.
  std::optional<double> edge(const Call& call, const Place& from, size_t variable, bool upwards, double limit) const;
  /// The least chi-square near a place, without the pull.
  double least_chi_square(Place from) const { return descend(from, given_, 0); }

 private:
  /// Moves `at` to a minimum over the variables that are not fixed, and returns the value there.
  double descend(Place& at, const Given& fixed, double pull) const;

  std::vector<int> lags_;
  std::vector<double> steps_;
  Matrix whitening_;
  Given given_;
  Place usual_;
};

}  // namespace germgrain::dead_leaves
