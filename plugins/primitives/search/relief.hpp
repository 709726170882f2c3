// The relief that a texture's grains really have, measured where whole grains stand out.
#pragma once

#include <span>

#include "morphology/morphology.hpp"
#include "texture.hpp"

namespace germgrain::primitives {

struct Relief {
  Heights heights;  ///< the lowest is 0
  /// The robust standard deviation, in grey levels, of the grains about copies of the primitive.
  double roughness = 0;
};

/// The shape as an element; `step` is the value of one grey level.
Element element_of(const ConvexShape& shape, const Heights& heights = {}, double step = 1);

/// A grain stands out where the erosion by nB has a sharp peak. Its pixels are then modelled as the grain's own level
/// plus the primitive's heights, and fitted robustly, since other grains may cover a part of it.
Relief measure_relief(std::span<const Surface> levels, const ConvexShape& shape, int max_size);

}  // namespace germgrain::primitives
