// boole_poisson: Poisson lines, with an independent copy of a random set in each polygon between them. See Gallego and
// Simó (2003), "The Boole-Poisson model", after Serra (1982).
#include <germgrain/data.hpp>
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/lines.hpp>
#include <germgrain/toolkit/paint.hpp>

#include "models/grain_union.hpp"
#include "models/probes.hpp"

namespace germgrain::closed_sets {

class BoolePoisson : public Compositor {
  double line_intensity_ = 0;
  std::optional<double> line_width_;
  CompositorRef inside_;

  void declare(Declaration& type) override {
    type.name("boole_poisson",
              "Poisson lines, and in each polygon between them its own copy of a two-phase model. The labels and the "
              "table are the polygons'.")
        .citation("Gallego and Simó (2003), Image Analysis and Stereology 22, 133-145")
        .example(
            "{type: boole_poisson, line_intensity: 0.005, "
            "inside: {type: boolean, area_fraction: 0.3, grain: {type: disc, radius: 15}}}");
    type.parameter(line_intensity_, "line_intensity", "On average this times its perimeter of lines hit a convex set.")
        .unit(units::per_length)
        .above(0);
    type.parameter(inside_, "inside", "What fills each polygon.");
    type.parameter(line_width_, "line_width", "The lines are foreground, and one pixel wide unless this is given.")
        .unit(units::length)
        .min(0);
  }

  void prepare() override { require_two_phases(inside_, "inside"); }
  double line_width() const { return line_width_.value_or(frame().pixel_size); }

  CompositorTraits traits() const override { return {.pixel_type = PixelType::binary, .labels = true}; }

  void render(const Call& call, const Tile& tile) const override {
    const Grid& grid = tile.grid;
    const ConvexCells cells = line_cells(key(call), line_intensity_, grid.rect());
    const std::vector<CellRun> runs = cell_runs(cells, grid);
    const std::vector<uint32_t> regions = run_regions(runs, grid);
    std::vector<Box> boxes(cells.size(), Box{grid.width, grid.height, 0, 0});
    for (const CellRun& run : runs) {
      Box& box = boxes[run.cell];
      box = {std::min(box.x0, run.begin), std::min(box.y0, run.row), std::max(box.x1, run.end),
             std::max(box.y1, run.row + 1)};
    }
    for (uint32_t cell = 0; cell < cells.size(); ++cell) {
      const Box& box = boxes[cell];
      if (box.empty()) continue;
      const std::vector<uint8_t> own =
          inside_.bytes(call.instance(cells.rows.key[cell]), grid.part(box.x0, box.y0, box.width(), box.height()));
      const uint8_t* value = own.data();
      for (int y = box.y0; y < box.y1; ++y)
        for (size_t i = size_t(y) * grid.width + box.x0, end = i + box.width(); i < end; ++i, ++value)
          if (regions[i] == cell) tile.bytes[i] = *value;
    }
    if (line_width() > 0)
      for (const CellRun& run : border_runs(cells, runs, grid, line_width() / 2))
        std::fill_n(tile.bytes + size_t(run.row) * grid.width + run.begin, run.end - run.begin, 1);
    if (tile.labels) label_regions(cells.rows.view(), regions, tile.labels);
    if (tile.table) tile.table.put(cells.rows);
  }

  // Eq. 16: a convex set is clear if no line comes within half a width of it, and it is then clear in its one polygon.
  double exact(std::string_view quantity, Arguments at) const override {
    if (quantity == "line_intensity") return line_intensity_;
    if (quantity == "intensity" || quantity.starts_with("mean_")) return inside_.exact(quantity, at);
    const double off_lines = std::exp(-line_intensity_ * pi * line_width());
    const double cover = 1 - off_lines * (1 - inside_.exact("area_fraction"));
    if (quantity == "area_fraction" || quantity == "mean") return cover;
    if (quantity == "variance") return cover * (1 - cover);
    const auto probe = probe_quantity(quantity, at);
    if (!probe) return unknown;
    const double uncut = std::exp(-line_intensity_ * probe->perimeter) * (probe->contact ? 1 : off_lines);
    return 1 - uncut * (1 - inside_.exact(quantity, at));
  }
};
GERMGRAIN_TYPE(BoolePoisson);

}  // namespace germgrain::closed_sets
