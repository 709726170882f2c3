// Exact Euclidean distances between pixel centres, in integers, for an image of any width.
#pragma once

#include <cstdint>
#include <memory>

namespace germgrain {

/// The distance from each pixel to the nearest target pixel, up to a limit. Nothing beyond the frame is a target.
/// It takes two bytes a pixel; for a limit below 256 it takes one, and is several times faster.
class DistanceMap {
 public:
  enum class Target { nonzero, zero };
  static constexpr int largest_limit = 65534;

  DistanceMap(const uint8_t* pixels, int width, int height, Target target, int limit = largest_limit);

  /// Writes `width` squared distances, each cut at the square of the limit.
  void squared_row(int y, uint32_t* out) const;
  /// The same, for a limit below 256 only.
  void squared_row(int y, uint16_t* out) const;

 private:
  int width_, limit_;
  size_t stride_;
  /// The distance to the nearest target in the same column, in one of these. Rows of bytes lie between margins.
  std::unique_ptr<uint16_t[]> far_;
  std::unique_ptr<uint8_t[]> near_;
};

}  // namespace germgrain
