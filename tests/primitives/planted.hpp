// Textures whose primitive is known, drawn without the product's morphology.
#pragma once

#include <germgrain/random.hpp>

#include <algorithm>
#include <cmath>

#include "search/annealing.hpp"
#include "search/levels.hpp"
#include "search/shape_search.hpp"

namespace germgrain::primitives::planting {

inline void one_by_one(std::size_t count, const std::function<void(std::size_t)>& task) {
  for (std::size_t i = 0; i < count; ++i) task(i);
}

inline ConvexShape random_shape(Random& random, int pixels, int extent) {
  ConvexShape shape = all_shapes(1, extent)[0];
  for (int count = 1; count < pixels; ++count) {
    const std::vector<ConvexShape> larger = shape.grown(extent);
    shape = larger[random.below(larger.size())];
  }
  return shape;
}

/// Up to `most`, with the lowest at 0.
inline Heights random_heights(Random& random, int pixels, int most) {
  Heights heights(pixels);
  for (int& height : heights) height = static_cast<int>(random.below(most + 1));
  const int lowest = std::ranges::min(heights);
  for (int& height : heights) height -= lowest;
  return heights;
}

/// In grey levels. The grains run off the frame, and hide one another.
struct Planting {
  int side = 64;
  int area_per_grain = 100;
  int lowest = 150, highest = 200;  ///< a grain's level is uniform between these, over a background of 20
  int noise = 0;                    ///< uniform from 0 to this
};

inline Surface plant(Random& random, const ConvexShape& shape, const Heights& heights, const Planting& how) {
  const int reach = ConvexShape::max_extent + 4, field = how.side + reach;
  const std::vector<Pixel> pixels = shape.pixels();
  const auto below = [&](int count) { return static_cast<int>(random.below(count)); };
  Surface image(how.side, how.side, 20);
  for (int grain = 0; grain < field * field / how.area_per_grain; ++grain) {
    const int size = std::max(1, grain % 6), left = below(field) - reach, top = below(field) - reach;
    const int level = how.lowest + below(how.highest - how.lowest + 1);
    for (std::size_t k = 0; k < pixels.size(); ++k) {
      for (int cell = 0; cell < size * size; ++cell) {
        const int x = left + pixels[k].x + cell % size, y = top + pixels[k].y + cell / size;
        if (x < 0 || y < 0 || x >= how.side || y >= how.side) continue;
        image(x, y) = std::max<double>(image(x, y), level + (heights.empty() ? 0 : heights[k]));
      }
    }
  }
  for (double& level : image.values) level = std::min(255.0, level + below(how.noise + 1));
  return image;
}

inline Surface crop(const Surface& image, int left, int top, int width, int height) {
  Surface part(width, height);
  for (int y = 0; y < height; ++y) std::copy_n(&image(left, top + y), width, &part(0, y));
  return part;
}

inline Texture texture_of(Surface levels, int extent = 9, int max_size = 5) {
  for (double& level : levels.values) level /= 255;
  return Levels({&levels, 1}, 0).texture(extent, max_size);
}

/// The best of some runs of the paper's grey stage.
inline Heights annealed_heights(Random& random, const Texture& texture, const ConvexShape& shape, int runs) {
  std::vector<Heights> ends(runs);
  for (Heights& end : ends) end = anneal_heights(texture, shape, 100, 1000, [&] { return random.uniform(); });
  return std::ranges::min(ends, {}, [&](const Heights& heights) { return texture.residue(shape, heights); });
}

/// The root mean square difference, less its mean: a constant added to all heights changes no opening.
inline double height_difference(const Heights& a, const Heights& b) {
  double sum = 0, squares = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    sum += a[k] - b[k];
    squares += (a[k] - b[k]) * (a[k] - b[k]);
  }
  return std::sqrt(squares * a.size() - sum * sum) / a.size();
}

/// Its mean over all pairs.
inline double height_spread(const std::vector<Heights>& all) {
  double sum = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) sum += height_difference(all[i], all[j]);
  }
  return 2 * sum / (all.size() * (all.size() - 1));
}

}  // namespace germgrain::primitives::planting
