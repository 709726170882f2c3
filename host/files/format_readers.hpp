// The decoder of each format, for image.cpp, which turns what a file stores into what it shows.
#pragma once

#include "host/files/image.hpp"

namespace germgrain::host {

/// Here `channels` may also be 2 or 4, with alpha last.
struct StoredImage : ImageFile {
  int orientation = 1;  ///< as TIFF and Exif number it
  bool min_is_white = false;
  bool premultiplied = false;

  /// Checks the size against the limit, and reserves the samples without touching them: until the decoder has
  /// found the data, the size is only what the file claims.
  void set_size(std::uint64_t columns, std::uint64_t rows, int stored_channels);
  /// From pixels a unit, across and down. Pixels that are not square get a note and no size.
  void set_resolution(double across, double down, const std::string& length_unit);
  void note_stack(std::uint64_t pages);
  void note_palette(bool first_is_white);
};

/// Decoders throw an InputError without the file's name.
StoredImage decode_png(std::string_view bytes);
StoredImage decode_tiff(std::string_view bytes);
StoredImage decode_npy(std::string_view bytes);
StoredImage decode_jpeg(std::string_view bytes);
StoredImage decode_bmp(std::string_view bytes);
StoredImage decode_pnm(std::string_view bytes);

[[noreturn]] void fail_truncated();

/// Throws if the bytes end too soon.
std::uint64_t unsigned_at(std::string_view bytes, std::size_t offset, int size, bool big_endian);

/// From an Exif block, which starts as a TIFF file does; 1 if it does not say.
int exif_orientation(std::string_view exif);

/// How one stored number is to be read.
struct NumberFormat {
  enum Kind { unsigned_integer, signed_integer, floating } kind = unsigned_integer;
  int bits = 8;  ///< up to 64; packed from the high bit if not whole bytes
  bool big_endian = false;

  double full_scale() const { return kind == unsigned_integer && bits < 32 ? (1U << bits) - 1 : 0; }
  /// Reads `count` numbers: number first + k * step of `data` goes to out[k * out_step].
  void read(const void* data, std::size_t first, std::size_t step, std::size_t count, float* out,
            std::size_t out_step) const;
};

}  // namespace germgrain::host
