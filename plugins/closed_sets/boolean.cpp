// boolean: the union of grains placed at germs. With Poisson germs it is the Boolean model of Matheron; see Gallego and
// Simó (2003), Image Analysis and Stereology 22, Definition 1.
#include <germgrain/compositor.hpp>
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/grains.hpp>
#include <germgrain/toolkit/paint.hpp>
#include <germgrain/toolkit/scan.hpp>

namespace germgrain::closed_sets {

class Boolean : public Compositor {
  PointProcessRef germs_;
  GrainRef grain_;

  void declare(Declaration& type) override {
    type.name("boolean", "The union of grains placed at germs: 1 inside, 0 outside.").periodic();
    type.example("{type: boolean, germs: {type: poisson, intensity: 0.001}, grain: {type: disc, radius: 10}}");
    type.parameter(germs_, "germs", "Where the grains lie.");
    type.parameter(grain_, "grain", "Their shape.");
  }

  CompositorTraits traits() const override { return {.type = PixelType::binary, .labels = true}; }

  void render(const Call& call, const Tile& tile) const override {
    const GrainSet grains = gather_grains(call, germs_, grain_, tile.grid.rect());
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
};
GERMGRAIN_TYPE(Boolean);

}  // namespace germgrain::closed_sets
