// Searches for the flat shape whose openings remove least from a texture.
#pragma once

#include <cstddef>
#include <functional>

#include "texture.hpp"

namespace germgrain::primitives {

/// Calls its second argument once for each index below its first, on any threads.
using ParallelFor = std::function<void(std::size_t, const std::function<void(std::size_t)>&)>;

struct Optimum {
  ConvexShape shape;
  Residue residue = no_limit;
  /// How many other shapes were seen to fit exactly as well. The least spread of them all is the one returned.
  int ties = 0;
};

/// The true optimum among all convex shapes of so many pixels. Their number triples with each pixel.
Optimum exact_search(const Texture& texture, int pixels, const ParallelFor& parallel_for);

/// Grows the `width` best shapes one pixel at a time, then improves each by moving pixels.
Optimum beam_search(const Texture& texture, int pixels, int width, const ParallelFor& parallel_for);

}  // namespace germgrain::primitives
