// Any ordinary image file, read whole, as the picture that it shows. docs/files.md states the rule for each variant.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace germgrain::host {

inline constexpr std::int64_t max_input_pixels = std::int64_t{1} << 30;
inline constexpr std::int64_t max_input_side = std::int64_t{1} << 20;

inline bool is_readable_size(std::uint64_t width, std::uint64_t height) {
  return width <= max_input_side && height <= max_input_side && width * height > 0 &&
         width * height <= max_input_pixels;
}

struct ImageHeader {
  int width = 0;
  int height = 0;
  int channels = 1;  ///< 1, or 3 for RGB whose channels differ
  /// The sample that means white: 255 or 65535, say, and 1 for integers that are all 0 or 1. Samples are then whole
  /// numbers. It is 0 where they stand for themselves: floats, and signed or 32-bit integers.
  double full_scale = 0;
  bool lossy = false;              ///< JPEG noise: two phases will not be two values
  double pixel_size = 0;           ///< from resolution tags; 0 without them
  std::string unit;                ///< of pixel_size: "mm", or the unit that ImageJ recorded
  std::vector<std::string> notes;  ///< what was assumed, as phrases without the file's name

  std::size_t row_samples() const { return static_cast<std::size_t>(width) * channels; }
};

struct ImageRows {
  std::vector<float> samples;  ///< rows from the top, channels interleaved, finite, in the file's own scale
  std::vector<float> alpha;    ///< 0 to 1 for each pixel; empty if the image is opaque. A NaN sample is transparent.
};

struct ImageFile : ImageHeader, ImageRows {};

/// PNG, TIFF, npy, JPEG, BMP or PGM, told by content. Any fault is an InputError that names the file.
ImageFile read_image(const std::filesystem::path& path);
ImageFile decode_image(std::string_view bytes, const std::string& name);

/// Whether a file starts like one of those formats; if not, it may be a table of points.
bool is_image_file(const std::filesystem::path& path);

}  // namespace germgrain::host
