// The two inner loops over points that may be close. Both read and write whole vectors, so every array needs
// `point_padding` elements beyond its end.
#pragma once

#include <germgrain/geometry.hpp>

namespace germgrain::mosaics {

inline constexpr size_t point_padding = 8;

/// Writes, in order, the offsets from a place of those points whose squared distance is at most `limit`. Returns how
/// many there are.
size_t close_offsets(const double* x, const double* y, size_t count, Point from, double limit, double* dx, double* dy);

/// Points sorted into the cells of a grid, rows first. The padding lies infinitely far away.
struct Rivals {
  const double *x, *y;
  const int64_t* age;      ///< no two close points have the same
  const uint32_t* starts;  ///< of each cell, and the end of the last
  size_t columns;
  double limit;     ///< a rival's squared distance is less
  bool only_older;  ///< whether its age must be greater
};

/// For each point, 1 if it has no rival, else 0. All of a point's rivals lie in the 2 x 2 cells from its `corner`.
void mark_unrivalled(const Rivals& rivals, const double* x, const double* y, const int64_t* age, const uint32_t* corner,
                     size_t count, uint8_t* out);

}  // namespace germgrain::mosaics
