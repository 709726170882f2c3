// The two-stage simulated annealing of Asano, Ohkubo, Muneyasu and Hinamoto (2003), sections 3.2 and 4.
#pragma once

#include <functional>

#include "texture.hpp"

namespace germgrain::primitives {

/// Independent numbers, uniform between 0 and 1.
using Uniform = std::function<double()>;

/// One run of the binary stage, from the cross. Returns where the walk ends.
ConvexShape anneal_shape(const Texture& texture, int pixels, int iterations, const Uniform& uniform);

/// One run of the grey stage, with heights from 0 to `max_height`. The paper gives no start; ours is flat, halfway up.
Heights anneal_heights(const Texture& texture, const ConvexShape& shape, int max_height, int iterations,
                       const Uniform& uniform);

}  // namespace germgrain::primitives
