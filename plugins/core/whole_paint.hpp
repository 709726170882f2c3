// Values that are drawn once for a whole picture, or once for each leaf or cell that the picture fills.
#pragma once

#include <germgrain/compositor.hpp>

#include <array>

namespace germgrain::core {

/// One draw, which may read the marks of the leaf or cell. A single channel is repeated three times.
inline std::array<double, 3> draw_for_picture(const Call& call, const Variate& variate) {
  const Key key = call.key();
  const double origin = 0;
  BatchView row = call.owner();
  if (row.count == 0) row.count = 1, row.x = row.y = &origin;
  row.key = &key;
  std::array<double, 3> values{};
  variate.draw(call, row, values.data());
  if (variate.channels() == 1) values.fill(values[0]);
  return values;
}

/// A paint over a whole grid, with so many channels.
inline std::vector<float> paint_picture(const Call& call, const Paint& paint, const Grid& grid, int supersample,
                                        int channels) {
  std::vector<float> own = paint.texture ? paint.texture.floats(call, grid, supersample) : std::vector<float>();
  if (paint.texture && paint.channels() == channels) return own;
  const std::array<double, 3> flat = paint.flat ? draw_for_picture(call, paint.flat) : std::array<double, 3>();
  std::vector<float> pixels(grid.count() * channels);
  for (size_t i = 0, at = 0; i < grid.count(); ++i)
    for (int c = 0; c < channels; ++c) pixels[at++] = paint.flat ? static_cast<float>(flat[c]) : own[i];
  return pixels;
}

}  // namespace germgrain::core
