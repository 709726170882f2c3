// The morphological skeleton of Maragos and Schafer (1986), for grey images and any primitive.
#pragma once

#include <germgrain/call.hpp>

#include <vector>

#include "morphology.hpp"

namespace germgrain::primitives {

/// One grain: nB with its top left pixel at (x, y), raised by `level`.
struct SkeletonPoint {
  int x, y, size;
  double level;
};

struct SkeletonPoints {
  std::vector<SkeletonPoint> points;  ///< smallest first
  std::vector<Element> grains;        ///< nB, by n − 1
  /// The opening by B, and the ground wherever that is higher. It is also the highest of the grains and the ground.
  Surface opening;
};

/// The placements of each size that no placement of the next size contains, and all those of `max_size`.
SkeletonPoints find_skeleton(const Call& call, const Surface& image, const Element& primitive, const Element& growth,
                             double ground, int max_size);

/// Drops, smallest first, each grain without which the others still make the opening, to within `tolerance`.
void drop_redundant(const Call& call, SkeletonPoints& skeleton, double ground, double tolerance);

/// The opening, dimmed, with each grain's centre in a colour that goes from yellow to red as sizes grow. `sign` is −1
/// if the image was negated.
Value skeleton_picture(const SkeletonPoints& skeleton, double sign);

}  // namespace germgrain::primitives
