// The inner loops of morphology, vectorised. An image is one flat array here, so a shift is one offset.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace germgrain::primitives::kernels {

/// One pixel of a structuring element: where it reads, and how far it lies below the element's summit.
///
/// Measuring down from the summit keeps every erosion and opening of bytes within 0 to 255, so that saturating
/// arithmetic is exact.
template <class T>
struct Tap {
  std::ptrdiff_t offset;
  T depth;
};

/// The byte kernels work in whole strides: every array must go on for this many bytes after its last use.
inline constexpr std::size_t stride = 256;

/// out[i] = min of in[i + offset] + depth, for i < count.
void erode(const std::uint8_t* in, std::span<const Tap<std::uint8_t>> taps, std::uint8_t* out, std::size_t count);
void erode(const double* in, std::span<const Tap<double>> taps, double* out, std::size_t count);

/// out[i] = max of in[i − offset] − depth, for i < count.
void dilate(const std::uint8_t* in, std::span<const Tap<std::uint8_t>> taps, std::uint8_t* out, std::size_t count);
void dilate(const double* in, std::span<const Tap<double>> taps, double* out, std::size_t count);

/// The sum of the dilation where `counted` is 255. Elsewhere it is 0, up to the end of the last stride.
std::uint64_t sum_dilated(const std::uint8_t* in, std::span<const Tap<std::uint8_t>> taps, const std::uint8_t* counted,
                          std::size_t count);

}  // namespace germgrain::primitives::kernels
