// The grains of a germ-grain model that touch a region, however far away their germs lie.
#pragma once

#include <germgrain/grain.hpp>
#include <germgrain/point_process.hpp>

namespace germgrain {

/// Every grain that may touch the rectangle, and some near it that do not, in no order that can be relied on.
GrainSet gather_grains(const Call& call, const PointProcessRef& germs, const GrainRef& grain, const Rect& rect);

/// The same for germs that `find(request, out)` appends, as a compositor with its own Poisson germs needs.
/// It is asked once for each size class, with a request whose copy and share are the class's.
template <class Find>
GrainSet gather_by_class(const Call& call, const GrainRef& grain, const Rect& rect, const Find& find) {
  GrainSet set;
  Batch germs;
  int index = 0;
  for (const SizeClass& size_class : grain.classes()) {
    const Rect near = rect.grown(size_class.largest);
    germs.clear();
    find(GermRequest{{&near, 1}, static_cast<Key>(size_class.id), size_class.probability}, germs);
    grain.add_shapes(call, index++, germs.view(), set);
  }
  return set;
}

/// Indices that put rows in order of their keys, which is a uniformly random order and the same in every tile.
std::vector<uint32_t> order_by_key(const Batch& rows);

}  // namespace germgrain
