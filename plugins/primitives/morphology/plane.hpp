// A rectangle of values, rows first.
#pragma once

#include <cstddef>
#include <vector>

namespace germgrain::primitives {

template <class T>
struct Plane {
  int width = 0, height = 0;
  std::vector<T> values;

  Plane() = default;
  Plane(int columns, int rows, T fill = {})
      : width(columns), height(rows), values(static_cast<std::size_t>(columns) * rows, fill) {}

  T& operator()(int x, int y) { return values[static_cast<std::size_t>(y) * width + x]; }
  const T& operator()(int x, int y) const { return values[static_cast<std::size_t>(y) * width + x]; }
};

}  // namespace germgrain::primitives
