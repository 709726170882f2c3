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

void GaussianFilter::apply(const float* in, size_t row_length, int width, int height, int channels, float* out) const {
  const size_t length = static_cast<size_t>(width) * channels, last = stride_ + 2 * margin_ - 1;
  std::vector<float> down(length * stride_ + 2 * margin_ * channels), across(stride_ > 1 ? length * stride_ : 0);
  for (int row = 0; row < height; ++row, out += length) {
    mix_lines(weights_, last, in + row_length * row * stride_, row_length, down.size(), down.data());
    mix_lines(weights_, last, down.data(), channels, length * stride_ - (stride_ - 1) * channels,
              stride_ > 1 ? across.data() : out);
    for (int x = 0; x < width && stride_ > 1; ++x)
      std::copy_n(&across[x * stride_ * channels], channels, out + x * channels);
  }
}

}  // namespace germgrain::core
