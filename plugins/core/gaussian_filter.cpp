#include "gaussian_filter.hpp"

#include <germgrain/math.hpp>

#include <algorithm>

namespace germgrain::core {

GaussianFilter::GaussianFilter(double sd, int stride)
    : stride_(stride), margin_(std::max(0, static_cast<int>(std::ceil(4 * sd - (stride - 1) / 2.0)))) {
  const int taps = stride + 2 * margin_;
  const double nearest = taps % 2 == 0 ? 0.5 : 0;
  std::vector<double> weights(taps / 2);
  double total = taps % 2;
  for (int k = 0; k < taps / 2; ++k) {
    const double excess = square((taps - 1) / 2.0 - k) - square(nearest);
    weights[k] = excess > 0 ? portable::exp(-excess / (2 * sd * sd)) : 1;
    total += 2 * weights[k];
  }
  for (const double weight : weights) weights_.push_back(weight > 1e-12 ? static_cast<float>(weight / total) : 0);
}

// What is summed is each sample's difference from a central one, which is exactly 0 on a flat picture.
void GaussianFilter::mix_lines(const float* in, size_t gap, size_t count, float* __restrict out) const {
  const size_t last = stride_ + 2 * margin_ - 1;
  const float* centre = in + last / 2 * gap;
  std::fill_n(out, count, 0);
  for (size_t k = 0; k < weights_.size(); ++k) {
    const float *before = in + k * gap, *after = in + (last - k) * gap, weight = weights_[k];
    for (size_t i = 0; i < count; ++i) out[i] += weight * ((before[i] - centre[i]) + (after[i] - centre[i]));
  }
  for (size_t i = 0; i < count; ++i) out[i] += centre[i];
}

void GaussianFilter::apply(const float* in, size_t row_length, int width, int height, int channels, float* out) const {
  const size_t length = static_cast<size_t>(width) * channels;
  std::vector<float> down(length * stride_ + 2 * margin_ * channels), across(stride_ > 1 ? length * stride_ : 0);
  for (int row = 0; row < height; ++row, out += length) {
    mix_lines(in + row_length * row * stride_, row_length, down.size(), down.data());
    mix_lines(down.data(), channels, length * stride_ - (stride_ - 1) * channels, stride_ > 1 ? across.data() : out);
    for (int x = 0; x < width && stride_ > 1; ++x)
      std::copy_n(&across[x * stride_ * channels], channels, out + x * channels);
  }
}

}  // namespace germgrain::core
