// line_mosaic: the cells between Poisson lines; see Schachter and Ahuja (1979), section 3.2 (a).
#include <germgrain/plugin.hpp>
#include <germgrain/toolkit/lines.hpp>

#include "cells/mosaic.hpp"
#include "cells/same_cell.hpp"

namespace germgrain::mosaics {

class LineMosaic : public Mosaic {
  double intensity_ = 0;

  void declare_cells(Declaration& type) override {
    type.name("line_mosaic", "The cells between random straight lines. Along any line its colours are a Markov chain.")
        .citation(schachter_ahuja)
        .example("{type: line_mosaic, intensity: 0.02}");
    type.parameter(intensity_, "intensity", "On average, this times a convex set's perimeter of lines hit it.")
        .unit(units::per_length)
        .above(1e-14);
  }

  Tiling tessellate(const Call& call, const Tile& tile) const override {
    return convex_tiling(line_cells(key(call), intensity_, tile.grid.rect()), tile);
  }

  double same_cell(double distance) const override { return lines_same_cell(distance, intensity_); }
  CellDensities densities() const override { return {pi * square(intensity_), pi * intensity_}; }
};
GERMGRAIN_TYPE(LineMosaic);

}  // namespace germgrain::mosaics
