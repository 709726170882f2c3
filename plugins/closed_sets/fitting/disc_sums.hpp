// Weighted sums over discs, which add over pictures, and the Horvitz-Thompson densities that they give.
#pragma once

#include <vector>

#include "discs/census.hpp"
#include "fitting/densities.hpp"

namespace germgrain::closed_sets {

// A picture counts in proportion to `area` when sums are pooled.
std::vector<double> disc_sums(const std::vector<CountedDisc>& discs, double area);

// The covariance is that of a Poisson sample.
Densities densities_of_discs(const std::vector<double>& sums);

}  // namespace germgrain::closed_sets
