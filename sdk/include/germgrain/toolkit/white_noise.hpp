// Independent standard normal values on the lattice of whole numbers.
#pragma once

#include <germgrain/geometry.hpp>
#include <germgrain/random.hpp>

#include <vector>

namespace germgrain {

/// Writes the values at (x, y), ..., (x + count - 1, y). Each is within 3e-4 of the exact quantile of its 32 bits.
void white_row(Key key, int64_t x, int64_t y, int count, float* out);

/// The finished pixel that holds each column or row of a grid, within the first period if the frame is periodic.
std::vector<int64_t> pixel_columns(const Grid& grid, const Frame& frame);
std::vector<int64_t> pixel_rows(const Grid& grid, const Frame& frame);

/// One value for each sample of the grid. All samples of a finished pixel share theirs, so averaging leaves it whole.
std::vector<float> pixel_noise(Key key, const Grid& grid, const Frame& frame);

}  // namespace germgrain
