// Grey heights that stay the same from one crop of a texture to the next.
//
// Asano et al. (2003) find theirs unstable. The cause is a trivial optimum: an element with one pixel far above the
// rest acts as that pixel alone and removes almost nothing, whichever pixel it is and whatever the others' heights.
// So the heights here are restricted to a line, from the relief that the grains really have to one such peak, on the
// central pixel.
#pragma once

#include "relief.hpp"
#include "texture.hpp"

namespace germgrain::primitives {

/// The relief, if it has half of the best gain in fitness along the line; otherwise the first point that has 85%.
/// The lowest height is 0, and none is above `max_height`.
Heights stable_heights(const Texture& texture, const ConvexShape& shape, const Relief& relief, int max_height);

}  // namespace germgrain::primitives
