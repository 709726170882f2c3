// checkerboard, hexagons and triangles: regular tilings, moved and turned at random; see Schachter and Ahuja (1979),
// section 3.3. They differ only in the polygons that one period of a lattice holds.
#include <germgrain/plugin.hpp>
#include <germgrain/shape.hpp>

#include "cells/mosaic.hpp"
#include "cells/same_cell.hpp"

namespace germgrain::mosaics {

class RegularMosaic : public Mosaic {
 protected:
  /// Corners are whole multiples of two unit vectors, so neighbours compute a shared one alike.
  struct Step {
    int u, v;
  };
  struct Pattern {
    double turns;   ///< between the two unit vectors
    Step along[2];  ///< the periods
    std::vector<std::vector<Step>> polygons;
  };
  explicit RegularMosaic(Pattern pattern) : pattern_(std::move(pattern)) {}

  void declare_lattice(Declaration& type) {
    type.citation(schachter_ahuja);
    type.parameter(side_, "side", "The length of a cell's edge.").unit(units::length).above(0);
    type.parameter(angle_, "angle", "The direction of one edge, drawn once for each sample.").angle();
    type.parameter(corner_, "corner", "Where one corner lies; anywhere, uniformly, unless given.")
        .unit(units::length)
        .items(2)
        .optional();
  }

 private:
  int corners() const { return static_cast<int>(pattern_.polygons[0].size()); }

  Tiling tessellate(const Call& call, const Tile& tile) const override {
    const Direction axis = portable::direction_degrees(angle_.draw_one(call, mix(key(call), "angle") | 1));
    const Direction between = portable::direction(pattern_.turns);
    const Point u = turned({side_, 0}, axis), v = turned({side_ * between.cos, side_ * between.sin}, axis);
    const auto vector = [&](double i, double j) { return Point{i * u.x + j * v.x, i * u.y + j * v.y}; };
    const auto [first, second] = pattern_.along;
    const Point a = vector(first.u, first.v), b = vector(second.u, second.v);
    const double s = uniform(mix(key(call), "shift", 0)), t = uniform(mix(key(call), "shift", 1));
    const Point origin = corner_.empty() ? Point{s * a.x + t * b.x, s * a.y + t * b.y} : Point{corner_[0], corner_[1]};

    // A cell lies within two sides of its lattice point.
    const Rect rect = tile.grid.rect(), near = rect.grown(2 * side_).shifted(-origin.x, -origin.y);
    const double period_area = a.x * b.y - a.y * b.x;
    check_cell_count(near.area() / period_area * static_cast<double>(pattern_.polygons.size()));
    Rect span(infinity, infinity, -infinity, -infinity);
    for (const Point p : {Point{near.x0, near.y0}, {near.x1, near.y0}, {near.x0, near.y1}, {near.x1, near.y1}}) {
      const double i = (p.x * b.y - p.y * b.x) / period_area, j = (a.x * p.y - a.y * p.x) / period_area;
      span = {std::min(span.x0, i), std::min(span.y0, j), std::max(span.x1, i), std::max(span.y1, j)};
    }
    if (!(std::max({-span.x0, -span.y0, span.x1, span.y1}) < 0x1p44))
      throw InputError("side", "the window is too far from the origin for cells this small");

    ConvexCells cells;
    std::vector<Point> polygon;
    for (auto j = static_cast<int64_t>(std::ceil(span.y0)); static_cast<double>(j) <= span.y1; ++j) {
      for (auto i = static_cast<int64_t>(std::ceil(span.x0)); static_cast<double>(i) <= span.x1; ++i) {
        const int64_t along_u = i * first.u + j * second.u, along_v = i * first.v + j * second.v;
        const Point base = vector(static_cast<double>(along_u), static_cast<double>(along_v));
        for (size_t k = 0; k < pattern_.polygons.size() && near.contains(base.x, base.y); ++k) {
          polygon.clear();
          for (const Step step : pattern_.polygons[k]) {
            const Point p = vector(static_cast<double>(along_u + step.u), static_cast<double>(along_v + step.v));
            polygon.push_back({origin.x + p.x, origin.y + p.y});
          }
          if (overlaps(polygon, rect))
            cells.add(mix(key(call), i, j, k) | 1, measure_polygon(polygon).centroid, polygon);
        }
      }
    }
    return convex_tiling(std::move(cells), tile);
  }

  double same_cell(double distance) const override { return regular_same_cell(distance, corners(), side_); }
  CellDensities densities() const override {
    const double edge_length = regular_edge_length(corners(), side_);
    return {2 * edge_length / (corners() * side_), edge_length};
  }

  Pattern pattern_;
  double side_ = 1;
  Variate angle_;
  std::vector<double> corner_;
};

struct Checkerboard : RegularMosaic {
  Checkerboard() : RegularMosaic({1. / 4, {{1, 0}, {0, 1}}, {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}}) {}
  void declare_cells(Declaration& type) override {
    declare_lattice(type.name("checkerboard", "Equal squares, moved and turned at random and coloured independently.")
                        .example("{type: checkerboard, side: 20}"));
  }
};
GERMGRAIN_TYPE(Checkerboard);

struct Hexagons : RegularMosaic {
  Hexagons() : RegularMosaic({1. / 6, {{1, 1}, {-1, 2}}, {{{0, 0}, {1, 0}, {1, 1}, {0, 2}, {-1, 2}, {-1, 1}}}}) {}
  void declare_cells(Declaration& type) override {
    declare_lattice(type.name("hexagons", "Regular hexagons, moved and turned at random and coloured independently.")
                        .example("{type: hexagons, side: 12}"));
  }
};
GERMGRAIN_TYPE(Hexagons);

struct Triangles : RegularMosaic {
  Triangles() : RegularMosaic({1. / 6, {{1, 0}, {0, 1}}, {{{0, 0}, {1, 0}, {0, 1}}, {{1, 0}, {1, 1}, {0, 1}}}}) {}
  void declare_cells(Declaration& type) override {
    declare_lattice(
        type.name("triangles", "Equilateral triangles, moved and turned at random and coloured independently.")
            .example("{type: triangles, side: 30}"));
  }
};
GERMGRAIN_TYPE(Triangles);

}  // namespace germgrain::mosaics
