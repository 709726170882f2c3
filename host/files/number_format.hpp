// Numbers as files and arrays store them, read as floats.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace germgrain::host {

struct NumberFormat {
  enum Kind { unsigned_integer, signed_integer, floating } kind = unsigned_integer;
  int bits = 8;  ///< up to 64; packed from the high bit if not whole bytes
  bool big_endian = false;

  /// From NumPy's name for a type, such as "<f4". Throws InputError for any but booleans, integers and floats.
  static NumberFormat of_numpy(std::string_view type);
  bool operator==(const NumberFormat&) const = default;

  double full_scale() const { return kind == unsigned_integer && bits < 32 ? (1U << bits) - 1 : 0; }
  /// Reads `count` numbers: number first + k * step of `data` goes to out[k * out_step].
  void read(const void* data, std::size_t first, std::size_t step, std::size_t count, float* out,
            std::size_t out_step) const;
  /// The same for numbers of whole bytes, which lie `stride` bytes apart.
  void read_strided(const void* first, std::ptrdiff_t stride, std::size_t count, float* out,
                    std::size_t out_step) const;
};

/// Someone else's pixels, laid out in any way that NumPy can. Strides are in bytes.
struct NumberArray {
  const char* first = nullptr;
  NumberFormat format;
  std::size_t width = 0, height = 0, channels = 1;
  std::ptrdiff_t row_stride = 0, column_stride = 0, channel_stride = 0;

  std::size_t count() const { return width * height * channels; }
  /// Whether it is aligned, with rows first, no gaps, and channels side by side.
  bool is_packed() const;
  /// Packs one row.
  void read_row(std::size_t row, float* out) const;
};

/// Throws if the bytes end too soon.
std::uint64_t unsigned_at(std::string_view bytes, std::size_t offset, int size, bool big_endian);

}  // namespace germgrain::host
