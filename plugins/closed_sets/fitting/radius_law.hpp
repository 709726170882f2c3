// Laws of a radius with given moments.
#pragma once

#include <germgrain/value.hpp>

#include "fitting/densities.hpp"

namespace germgrain::closed_sets {

// A normal law conditioned on being positive, as the host draws sizes.
struct PositiveNormal {
  double location = 0, scale = 0;  // the mean and sd before conditioning

  // The law with this mean and variance, or the nearest: its sd is always less than its mean.
  static PositiveNormal with_moments(double mean, double variance);
  // The normal law's share above 0.
  double mass() const;
  double mean() const;
  double moment(int order) const;
};

// A number or a distribution for a scene. It is normal unless the spread or the skewness calls for a gamma or
// lognormal law.
Value size_node(double mean, double mean_square, double skewness = 0);
Value disc_node(const Densities& densities, double pixel_size);

}  // namespace germgrain::closed_sets
