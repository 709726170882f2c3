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

  CompositorTraits traits() const override { return {.pixel_type = PixelType::real, .labels = true}; }

  /// The samples, counted from `origin` and within 0 to `count`, that may lie between two places.
  static std::pair<int, int> samples_between(double from, double to, double step, int64_t origin, int count) {
    const auto held = [&](double index) { return static_cast<int>(std::clamp<double>(index - origin, 0, count)); };
    return {held(std::floor(from / step)), held(std::floor(to / step) + 1)};
  }

  /// What trace does, for a stamp that is not turned: its columns are found once for all its rows, by stamp_height's
  /// arithmetic.
  template <class Visit>
  static void trace_upright(const Shape& shape, Point germ, const Grid& grid, std::vector<int>& columns,
                            const Visit& visit) {
    const Stamp& stamp = *static_cast<const Stamp*>(shape.data);
    const double left = germ.x - stamp.x * shape.a, top = germ.y - stamp.y * shape.b;
    auto [first, end] = samples_between(left, left + stamp.width * shape.a, grid.step, grid.x, grid.width);
    const auto [first_row, end_row] =
        samples_between(top, top + stamp.height * shape.b, grid.step, grid.y, grid.height);
    columns.clear();
    for (int x = first; x < end; ++x) {
      const double column = (grid.sample_x(x) - germ.x) / shape.a + stamp.x;
      if (column < 0) first = x + 1;
      if (column >= 0 && column < stamp.width) columns.push_back(static_cast<int>(column));
    }
    for (int y = first_row; y < end_row; ++y) {
      const double row = (grid.sample_y(y) - germ.y) / shape.b + stamp.y;
      if (row < 0 || row >= stamp.height) continue;
      const float* heights = stamp.heights + static_cast<size_t>(row) * stamp.width;
      size_t sample = static_cast<size_t>(y) * grid.width + first;
      for (const int column : columns) visit(sample++, heights[column]);
    }
  }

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
    std::vector<uint32_t> owner(tile.labels ? top.size() : 0, no_region);
    Scanner scanner(tile.grid);
    std::vector<int> columns;
    for (uint32_t i = 0; i < grains.size(); ++i) {
      const double level = sign * levels[i];
      // A NaN height changes nothing. A tie goes to the least key, so that every tile agrees.
      const auto raise = [&](size_t sample, double height) {
        const double value = level + height;
        if (!tile.labels) {
          top[sample] = std::max(top[sample], value);
        } else if (value > top[sample] || (value == top[sample] && owner[sample] != no_region &&
                                           grains.rows.key[i] < grains.rows.key[owner[sample]])) {
          top[sample] = value;
          owner[sample] = i;
        }
      };
      const Shape& shape = grains.shapes[i];
      if (shape.kind == GG_STAMP && shape.cos == 1 && shape.sin == 0) {
        trace_upright(shape, {grains.rows.x[i], grains.rows.y[i]}, tile.grid, columns, raise);
      } else {
        trace(grains, i, tile.grid, scanner, raise);
      }
    }
    for (size_t i = 0; i < top.size(); ++i) tile.floats[i] = static_cast<float>(sign * top[i] + 0.0);
    if (tile.labels) label_regions(grains.rows.view(), owner, tile.labels);
    if (tile.table) {
      grains.rows.mark("level") = levels;
      tile.table.put(rows_touching(grains, tile.grid));
    }
  }

  double exact(std::string_view quantity, Arguments at) const override {
    const double of_germs = germs_.exact(quantity, at);
    return std::isnan(of_germs) ? grain_.exact(quantity, at) : of_germs;
  }
};
GERMGRAIN_TYPE(Ppc);

}  // namespace germgrain::primitives
