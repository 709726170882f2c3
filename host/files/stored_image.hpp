// An image as its file stores it, and the decoder of each format. ImageReader turns it into what the file shows.
#pragma once

#include <memory>

#include "host/files/byte_source.hpp"
#include "host/files/image.hpp"
#include "host/files/number_format.hpp"

namespace germgrain::host {

/// Here `channels` may also be 2 or 4, with alpha last.
struct StoredHeader : ImageHeader {
  int orientation = 1;  ///< as TIFF and Exif number it
  bool min_is_white = false;
  bool premultiplied = false;
  bool decoded = false;  ///< rows are decompressed each time that they are read

  bool is_turned() const { return orientation >= 2 && orientation <= 8; }
  /// Checks the size against the limits.
  void set_size(std::uint64_t columns, std::uint64_t rows, int stored_channels);
  /// From pixels a unit, across and down. Pixels that are not square get a note and no size.
  void set_resolution(double across, double down, const std::string& length_unit);
  void note_stack(std::uint64_t pages);
  void note_palette(bool first_is_white);
};

/// Faults are InputErrors without the file's name.
class StoredImage : public StoredHeader {
 public:
  explicit StoredImage(const StoredHeader& header = {}) : StoredHeader(header) {}
  StoredImage(const StoredImage&) = delete;
  virtual ~StoredImage() = default;

  /// Rows are asked for in order. Row 0 starts again, at any time.
  virtual void read_row(int row, float* out) = 0;
};

class HeldImage : public StoredImage {
 public:
  /// With no samples yet.
  explicit HeldImage(const StoredHeader& header) : StoredImage(header) {}
  static std::unique_ptr<HeldImage> copy_of(StoredImage& image);

  void read_row(int row, float* out) override;
  void turn_upright();

  std::vector<float> samples;
};

/// In the format that its first bytes tell. The source must outlive the image.
std::unique_ptr<StoredImage> open_stored_image(const ByteSource& source);
std::unique_ptr<StoredImage> open_png(const ByteSource& source);
std::unique_ptr<StoredImage> open_tiff(const ByteSource& source);
std::unique_ptr<StoredImage> open_npy(const ByteSource& source);
std::unique_ptr<StoredImage> open_jpeg(const ByteSource& source);
std::unique_ptr<StoredImage> open_bmp(const ByteSource& source);
std::unique_ptr<StoredImage> open_pnm(const ByteSource& source);

/// For a decoder that finds another header when it starts again.
[[noreturn]] void fail_changed();

/// From an Exif block, which starts as a TIFF file does; 1 if it does not say.
int exif_orientation(std::string_view exif);

}  // namespace germgrain::host
