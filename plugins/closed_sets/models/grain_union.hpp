// Draws the union of some grains, with its labels and table.
#pragma once

#include <germgrain/compositor.hpp>
#include <germgrain/grain.hpp>

namespace germgrain::closed_sets {

// Where grains overlap, the label is that of the largest key, so it is the same in every tile.
void render_union(const GrainSet& grains, const Tile& tile);

// Throws InputError, naming the parameter, unless the compositor in it makes two phases.
void require_two_phases(const CompositorRef& model, const char* parameter);

}  // namespace germgrain::closed_sets
