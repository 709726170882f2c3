// The families of mosaics that mosaic_fit tries, each scaled by its cell width: the mean length of a cell along a line.
#pragma once

#include <germgrain/value.hpp>

#include <span>
#include <vector>

namespace germgrain::mosaics {

struct MosaicFamily {
  const char* name;
  const char* path;  ///< of its one parameter within the node
  double power;      ///< the parameter is factor x width^power
  double factor;
  double cost;                ///< of a sample, as `fit` counts it
  std::vector<double> table;  ///< W at even steps of distance over width

  double parameter(double width) const;
  Value node(double width) const;
  double same_cell(double distance_by_width) const;
};

/// The line mosaic comes first.
std::span<const MosaicFamily> mosaic_families();

struct ScaleGuess {
  double width, amplitude, misfit;
};

/// Least squares of amplitude x W against the agreement at each distance, trusting short distances most.
ScaleGuess guess_scale(const MosaicFamily& family, std::span<const double> distances, std::span<const double> agreement,
                       bool free_amplitude);

}  // namespace germgrain::mosaics
