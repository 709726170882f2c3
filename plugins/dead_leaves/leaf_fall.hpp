// Leaves in order from front to back, a round at a time, and only where the stencil is still open. Lee, Mumford and
// Huang (2001), section 2.1.1: laying them so until all is covered gives an exact sample of the stationary picture.
#pragma once

#include <germgrain/grain.hpp>

#include "stencil.hpp"

namespace germgrain::dead_leaves {

/// Some leaves, and their order.
struct Round {
  GrainSet set;
  std::vector<uint32_t> order;  ///< rows of the set, nearest first
  double from = 0, thickness = 1;

  void clear();
  /// Gives each leaf that has no `depth` one within the round: keys are uniform, so the order of keys is that of depth.
  void mark_depth();
  void sort_by_key();
  void sort_by_depth();

 private:
  std::vector<uint32_t> starts_;
};

/// Poisson leaves at every depth. Depth is counted in mean thicknesses, so a point is still bare at depth d with chance
/// exp(-d). Each round and size class is a Poisson process of its own, keyed by cells of the plane: what one tile
/// leaves out changes nothing in another.
class PoissonFall {
 public:
  PoissonFall(const Call& call, Key key, const Frame& frame, const GrainRef& grain, double mean_area)
      : call_(call), key_(key), frame_(frame), grain_(grain), mean_area_(mean_area) {}

  /// Replaces the round by the next.
  void next(const Stencil& stencil, Round& round);

 private:
  void add_class(const Stencil& stencil, int index, Round& round);

  const Call& call_;
  Key key_;
  const Frame& frame_;
  const GrainRef& grain_;
  double mean_area_;
  int rounds_ = 0;
  double depth_ = 0;
  Batch germs_;
  std::vector<Rect> rects_;
  std::vector<std::pair<double, double>> runs_;
};

}  // namespace germgrain::dead_leaves
