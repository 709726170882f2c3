#include "models/grain_union.hpp"

#include <germgrain/toolkit/grains.hpp>
#include <germgrain/toolkit/paint.hpp>
#include <germgrain/toolkit/scan.hpp>

namespace germgrain::closed_sets {

void render_union(const GrainSet& grains, const Tile& tile) {
  std::fill_n(tile.bytes, tile.grid.count(), 0);
  fill_union(grains, tile.grid, tile.bytes);
  if (tile.labels)
    label_regions(grains.rows.view(), top_grains(grains, order_by_key(grains.rows), tile.grid), tile.labels);
  if (tile.table) {
    Batch rows;
    rows.append(grains.rows.view(), grains_touching(grains, tile.grid));
    tile.table.put(rows);
  }
}

void require_two_phases(const CompositorRef& model, const char* parameter) {
  if (model.traits().pixel_type != PixelType::binary)
    throw InputError(parameter, std::string(parameter) + " must make two phases, as boolean and threshold do");
}

}  // namespace germgrain::closed_sets
