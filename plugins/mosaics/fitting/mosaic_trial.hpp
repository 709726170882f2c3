// One family of mosaics, tried against a picture. Its exact W gives the scale. Simulations then give the law of the
// picture's features, and so a synthetic likelihood (Wood, 2010, Nature 466, 1102-1104) by which families compare.
#pragma once

#include <germgrain/estimator.hpp>

#include "families.hpp"
#include "mosaic_colours.hpp"
#include "mosaic_probe.hpp"

namespace germgrain::mosaics {

/// The picture as the trials see it. Lengths are in its pixels.
struct MosaicSubject {
  const Data& picture;
  const MosaicColours& colours;
  MosaicProbe probe;
  std::vector<double> features;

  /// The classes that the test for a line mosaic tells apart.
  int groups() const { return colours.classes().kind == Classes::Kind::colours ? 4 : colours.classes().count; }
};

struct FamilyVerdict {
  double width = 0, log_error = 0;  ///< the standard error of the width's logarithm
  double log_likelihood = 0, p_value = 0;
};

struct LineVerdict {
  double direction, mingling, markov;  ///< p values
};

class MosaicTrial {
 public:
  MosaicTrial(const MosaicFamily& family, const MosaicSubject& subject);

  const MosaicFamily& family() const { return *family_; }
  const ScaleGuess& guess() const { return guess_; }
  /// Brings the number of simulations up to `count`.
  void simulate(const Call& call, const gg_host* host, Key key, size_t count);
  /// The largest distance of a feature from its simulated mean, in standard deviations.
  double surprise() const;
  FamilyVerdict verdict() const;
  /// Only of the line mosaic.
  LineVerdict line_test(const LineEvidence& observed) const;

 private:
  const MosaicFamily* family_;
  const MosaicSubject* subject_;
  ScaleGuess guess_;
  Matrix features_;
  std::vector<LineEvidence> evidence_;
};

}  // namespace germgrain::mosaics
