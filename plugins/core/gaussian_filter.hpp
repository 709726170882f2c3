// A Gaussian filter with fixed arithmetic: a pixel's result does not depend on the tile, and a flat picture stays so.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace germgrain::core {

class GaussianFilter {
 public:
  /// `sd` is in samples. With a `stride`, one result stands at the centre of each stride x stride block.
  explicit GaussianFilter(double sd, int stride = 1);

  /// How many samples it reads beyond each side of the blocks.
  int margin() const { return margin_; }

  /// Writes width x height results, rows first, with channels side by side. `in` is at the first block's corner, less
  /// the margin in both directions, and its rows are `row_length` floats apart.
  void apply(const float* in, size_t row_length, int width, int height, int channels, float* out) const;

 private:
  int stride_, margin_;
  std::vector<float> weights_;  ///< from the outermost pair inwards, without a central sample
};

/// out[i] is the weighted mean of in[i], in[i + gap] and so on to in[i + last gap]. Each weight is that of a pair, from
/// the outermost inwards, and the central sample has what is left.
void mix_lines(std::span<const float> weights, size_t last, const float* in, size_t gap, size_t count, float* out);

}  // namespace germgrain::core
