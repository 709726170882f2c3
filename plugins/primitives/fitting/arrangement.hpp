// Fits a Boolean random function (Serra 1988; Jeulin 2000): copies of a known primitive at Poisson germs, with
// independent sizes and levels.
//
// The skeleton cannot serve for this. It misses buried grains and splits others, so its points scattered at random
// would make a different texture. But for any set K, −log P(X ≤ t on K) is the mean number of grains that exceed t on
// K, hidden or not. Single pixels give the law of the levels, and pairs that of the sizes.
#pragma once

#include <span>
#include <vector>

#include "morphology/morphology.hpp"

namespace germgrain::primitives {

struct Arrangement {
  double intensity = 0;  ///< in a pixel
  double background = 0;
  std::vector<double> sizes, size_weights;
  std::vector<double> levels, level_weights;
};

/// The images hold whole levels from 0 to 255, at least two of them; the primitive's heights are in levels too.
Arrangement fit_arrangement(std::span<const Surface> images, const Element& primitive);

}  // namespace germgrain::primitives
