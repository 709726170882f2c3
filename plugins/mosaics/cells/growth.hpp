// Discs that grow from nuclei at one speed: which of them reaches each sample first. Times are given as the distances
// that a front travels in them.
#pragma once

#include <germgrain/batch.hpp>
#include <germgrain/geometry.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace germgrain::mosaics {

struct Nucleus {
  double x, y, birth;
  double arrival(double at_x, double at_y) const { return birth + portable::hypot(at_x - x, at_y - y); }
};

struct Growth {
  std::vector<uint32_t> first;   ///< the nucleus at each sample; of two that tie, the earlier in the list
  std::vector<uint32_t> border;  ///< the same within `border_depth` of an edge, else no_region; empty without a depth
  std::vector<uint8_t> present;  ///< for each nucleus: it has a sample, or lies in the grid and was not overgrown
  double latest = 0;             ///< no nucleus that arrives after this could change anything
};

Growth grow_cells(std::span<const Nucleus> nuclei, const Grid& grid, double border_depth);

/// How far a point that `own` reaches first lies from where `other` does, if that is less than `limit`.
double distance_to_front(const Nucleus& own, const Nucleus& other, Point p, double limit);

}  // namespace germgrain::mosaics
