// ppc: the primitive and point configuration model of Asano, Ohkubo, Muneyasu and Hinamoto (2003), section 1. With
// Poisson germs it is a Boolean random function.
#include <germgrain/compositor.hpp>
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/grains.hpp>
#include <germgrain/toolkit/paint.hpp>
#include <germgrain/toolkit/scan.hpp>

#include "parameters.hpp"

namespace germgrain::primitives {

class Ppc : public Compositor {
  PointProcessRef germs_;
  GrainRef grain_;
  Variate level_;
  std::optional<double> background_;
  Polarity polarity_;

  void declare(Declaration& type) override {
    type.name("ppc",
              "Grains with a relief, of which the highest shows at each point. A grain's value is its level plus its "
              "heights, if it has any. Of dark grains the lowest shows, and heights go downwards.");
    type.citation(asano_citation).periodic();
    type.example(
        "{type: ppc, germs: {type: poisson, intensity: 0.02}, level: {type: uniform, min: 0.3, max: 1}, "
        "grain: {type: primitive, shape: [[1, 1, 0], [0, 1, 1]], size: {type: uniform, min: 1, max: 6}}}");
    type.parameter(germs_, "germs", "Where the grains lie.");
    type.parameter(grain_, "grain", "Their shape: a primitive, a mixture of them, or any other grain.");
    type.parameter(level_, "level", "The value of a grain where its height is 0: 1 unless given, or 0 for dark grains.")
        .optional();
    type.parameter(background_, "background", "The value between grains: 0 unless given, or 1 for dark grains.");
    polarity_.declare(type);
  }

  /// The background, times the polarity's sign.
  double ground() const { return background_ ? polarity_.sign() * *background_ : polarity_.ground(0); }

  CompositorTraits traits() const override { return {.type = PixelType::real, .labels = true}; }

  /// Calls visit(sample, height) for each sample of the grid in grain i.
  template <class Visit>
  static void trace(const GrainSet& grains, size_t i, const Grid& grid, Scanner& scanner, const Visit& visit) {
    const Shape& shape = grains.shapes[i];
    for (const Span span : scanner.scan(grains, i)) {
      const double dy = grid.sample_y(span.row) - grains.rows.y[i];
      for (int x = span.begin; x < span.end; ++x) {
        const double height = shape.kind == GG_STAMP ? stamp_height(shape, grid.sample_x(x) - grains.rows.x[i], dy) : 0;
        visit(static_cast<size_t>(span.row) * grid.width + x, height);
      }
    }
  }

  void render(const Call& call, const Tile& tile) const override {
    GrainSet grains = gather_grains(call, germs_, grain_, tile.grid.rect());
    const std::vector<double> levels =
        level_ ? level_.draw(call, grains.rows.view()) : std::vector<double>(grains.size(), polarity_.dark() ? 0 : 1);
    const double sign = polarity_.sign();
    std::vector<double> top(tile.grid.count(), ground());
    std::vector<uint32_t> owner(top.size(), no_region);
    Scanner scanner(tile.grid);
    // In order of key, so that a tie goes to the same grain in every tile.
    for (const uint32_t i : order_by_key(grains.rows)) {
      const double level = sign * levels[i];
      trace(grains, i, tile.grid, scanner, [&](size_t sample, double height) {
        if (!(level + height > top[sample])) return;
        top[sample] = level + height;
        owner[sample] = i;
      });
    }
    for (size_t i = 0; i < top.size(); ++i) tile.floats[i] = static_cast<float>(sign * top[i] + 0.0);
    if (tile.labels) label_regions(grains.rows.view(), owner, tile.labels);
    if (tile.table) {
      grains.rows.mark("level") = levels;
      Batch rows;
      rows.append(grains.rows.view(), grains_touching(grains, tile.grid));
      tile.table.put(rows);
    }
  }

  double exact(std::string_view quantity, Arguments at) const override {
    const double of_germs = germs_.exact(quantity, at);
    return std::isnan(of_germs) ? grain_.exact(quantity, at) : of_germs;
  }
};
GERMGRAIN_TYPE(Ppc);

}  // namespace germgrain::primitives
