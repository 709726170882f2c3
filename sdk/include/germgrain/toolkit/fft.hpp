// The discrete Fourier transform of an image of any size. Its arithmetic is fixed, so it gives the same bits on every
// machine and may decide pixels.
#pragma once

#include <span>

namespace germgrain {

/// Replaces z(x, y) by the sum of z exp(-2 pi i (u x / width + v y / height)). The real and imaginary parts are two
/// images, rows first, and frequency (0, 0) comes first. Either side may be 1.
void fft(std::span<float> real, std::span<float> imaginary, int width, int height);
void fft(std::span<double> real, std::span<double> imaginary, int width, int height);

/// The same with the opposite sign. It does not divide by width x height.
inline void inverse_fft(std::span<float> real, std::span<float> imaginary, int width, int height) {
  fft(imaginary, real, width, height);
}
inline void inverse_fft(std::span<double> real, std::span<double> imaginary, int width, int height) {
  fft(imaginary, real, width, height);
}

/// The least size from n up with no prime factor above 5. Other sizes take about five times as long.
int fast_fft_size(int n);

/// The signed frequency, in cycles over the whole side, at an index of a transform.
constexpr int fft_frequency(int index, int size) { return 2 * index <= size ? index : index - size; }

}  // namespace germgrain
