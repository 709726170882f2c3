// What mosaic_fit measures, on the picture and on each simulation alike.
#pragma once

#include "statistics/class_planes.hpp"

namespace germgrain::mosaics {

/// For each set of lags, how much more often two pixels agree in class than by chance, as a share of the most that is
/// possible. For a mosaic it is W(d), times a constant if noise misleads about the class of each pixel.
std::vector<double> class_agreement(const ClassPlanes& planes, int classes, std::span<const std::vector<Lag>> sets,
                                    int row_step = 1);

/// The three parts of the paper's test for a line mosaic.
struct LineEvidence {
  std::vector<double> direction, mingling, markov;
};

class MosaicProbe {
 public:
  /// For cells of about that width in pixels, in a picture whose shorter side is given.
  MosaicProbe(double width, int side, int classes);

  const std::vector<double>& distances() const { return distances_; }
  /// The agreement at each distance, then the strengths of its fourfold and sixfold changes with direction.
  std::vector<double> features(const ClassPlanes& planes) const;
  /// Classes are taken modulo `groups`.
  LineEvidence line_evidence(const ClassPlanes& planes, int groups) const;

 private:
  /// The cosine and sine terms of orders 2, 4 and 6 in the share of unequal pairs round a ring, over its mean.
  std::vector<double> harmonics(const ClassPlanes& planes) const;

  int classes_, step_;
  int row_step_;  ///< long lags change so slowly from row to row that some rows can be skipped
  std::vector<std::vector<Lag>> sets_;
  std::vector<double> distances_;
  std::vector<Lag> ring_;
  Matrix ring_fit_;
};

}  // namespace germgrain::mosaics
