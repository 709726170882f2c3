#include "models/grain_union.hpp"

#include <germgrain/toolkit/grains.hpp>
#include <germgrain/toolkit/paint.hpp>
#include <germgrain/toolkit/scan.hpp>

namespace germgrain::closed_sets {

void render_union(const GrainSet& grains, const Tile& tile) {
  fill_union(grains, tile.grid, tile.bytes);
  if (tile.labels)
    label_regions(grains.rows.view(), top_grains(grains, order_by_key(grains.rows), tile.grid), tile.labels);
  if (tile.table) tile.table.put(rows_touching(grains, tile.grid));
}

void require_two_phases(const CompositorRef& model, const char* parameter) {
  if (model.traits().pixel_type != PixelType::binary)
    throw InputError(parameter, std::string(parameter) + " must make two phases, as boolean and threshold do");
}

}  // namespace germgrain::closed_sets
