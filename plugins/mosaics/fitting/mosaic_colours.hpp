// The colouring of a mosaic, as mosaic_fit finds it in a picture.
#pragma once

#include <germgrain/random.hpp>
#include <germgrain/value.hpp>

#include "statistics/classes.hpp"

namespace germgrain::mosaics {

class MosaicColours {
 public:
  /// Throws InputError for a flat picture.
  MosaicColours(const Data& picture, int wanted);

  const Classes& classes() const { return classes_; }
  /// Whether its codes stand for classes of cells, and not for hashes or slices of a continuous range of colours.
  bool has_classes() const { return classes_.kind != Classes::Kind::colours && !sliced_; }
  /// Adds `classes` or `paint` to a mosaic's node.
  void colour(Value& node) const;
  /// Noise that the classes do not account for must leave this share of the agreement between pixels.
  void expect_amplitude(double amplitude);
  /// The codes of a simulated picture whose cells are painted uniformly between 0 and 1.
  std::vector<uint8_t> imitate(Key key, std::span<const float> uniforms) const;

 private:
  void slice(const Data& picture);
  void measure_pixel_noise(const Data& picture);
  void tabulate();

  static constexpr size_t resolution = 1024;
  Classes classes_;
  bool sliced_ = false;
  double spread_ = 0;                 ///< of all the values, for rounding
  std::vector<double> shares_;        ///< of the cells, by code
  std::vector<double> pixel_noise_;   ///< for each grey class, the part of its sd that changes from pixel to pixel
  Value paint_;                       ///< where each cell has its own colour
  std::vector<uint8_t> class_table_;  ///< by a uniform number
  std::vector<uint8_t> code_table_;   ///< by class and a uniform number; empty if codes are never wrong
};

}  // namespace germgrain::mosaics
