#include "host/files/format_readers.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include <germgrain/error.hpp>

#include "host/text/numbers.hpp"

namespace germgrain::host {
namespace {

/// IEEE 754 binary16.
float from_half(std::uint64_t bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<float>(bits & 1023);
  const float special = fraction == 0 ? INFINITY : NAN;
  const float size =
      exponent == 31 ? special : std::ldexp(exponent == 0 ? fraction : 1024 + fraction, std::max(exponent, 1) - 25);
  return (bits & 0x8000) != 0 ? -size : size;
}

std::uint64_t bits_at(const std::uint8_t* data, std::size_t index, const NumberFormat& format) {
  std::uint64_t bits = 0;
  if (format.bits % 8 == 0) {
    const int size = format.bits / 8;
    for (int k = 0; k < size; ++k) bits = bits << 8 | data[index * size + (format.big_endian ? k : size - 1 - k)];
  } else {
    for (std::size_t at = index * format.bits; at < (index + 1) * format.bits; ++at) {
      bits = bits << 1 | (data[at / 8] >> (7 - at % 8) & 1);
    }
  }
  return bits;
}

float number_from_bits(std::uint64_t bits, const NumberFormat& format) {
  if (format.kind == NumberFormat::unsigned_integer) return static_cast<float>(bits);
  if (format.kind == NumberFormat::signed_integer) {
    return static_cast<float>(static_cast<std::int64_t>(bits << (64 - format.bits)) >> (64 - format.bits));
  }
  if (format.bits == 16) return from_half(bits);
  if (format.bits == 32) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  return static_cast<float>(std::bit_cast<double>(bits));
}

}  // namespace

void NumberFormat::read(const void* data, std::size_t first, std::size_t step, std::size_t count, float* out,
                        std::size_t out_step) const {
  const auto* bytes = static_cast<const std::uint8_t*>(data);
  const auto read_native = [&](auto number) {
    for (std::size_t k = 0; k < count; ++k) {
      std::memcpy(&number, bytes + (first + k * step) * sizeof number, sizeof number);
      out[k * out_step] = number;
    }
  };
  if (kind == unsigned_integer && bits == 8) return read_native(std::uint8_t{});
  if (kind == unsigned_integer && bits == 16 && !big_endian) return read_native(std::uint16_t{});
  if (kind == floating && bits == 32 && !big_endian) return read_native(float{});
  for (std::size_t k = 0; k < count; ++k)
    out[k * out_step] = number_from_bits(bits_at(bytes, first + k * step, *this), *this);
}

void StoredImage::set_size(std::uint64_t columns, std::uint64_t rows, int stored_channels) {
  if (columns == 0 || rows == 0) throw InputError("the image has no pixels");
  if (columns > max_input_pixels / rows) {
    throw InputError(std::to_string(columns) + " x " + std::to_string(rows) + " is over the input pixel limit of " +
                     std::to_string(max_input_pixels));
  }
  width = static_cast<int>(columns);
  height = static_cast<int>(rows);
  channels = stored_channels;
  samples.reserve(columns * rows * channels);
}

void StoredImage::set_resolution(double across, double down, const std::string& length_unit) {
  if (across <= 0 || down <= 0 || !std::isfinite(across + down)) return;
  if (std::abs(across / down - 1) > 0.001) {
    notes.push_back("its pixels are tagged as " + format_rounded(1 / across) + " by " + format_rounded(1 / down) + " " +
                    length_unit + ", but are taken as square");
    return;
  }
  pixel_size = 1 / across;
  unit = length_unit;
}

void StoredImage::note_stack(std::uint64_t pages) {
  if (pages < 2) return;
  notes.push_back("it is a stack of " + std::to_string(pages) +
                  " pages, and only the first is read; save each page as a file to use them all");
}

void StoredImage::note_palette(bool first_is_white) {
  if (first_is_white) notes.emplace_back("its palette shows 0 as white, and it is read as it looks");
}

void fail_truncated() { throw InputError("the file is truncated: it ends before the image does"); }

std::uint64_t unsigned_at(std::string_view bytes, std::size_t offset, int size, bool big_endian) {
  if (offset > bytes.size() || bytes.size() - offset < static_cast<std::size_t>(size)) fail_truncated();
  return bits_at(reinterpret_cast<const std::uint8_t*>(bytes.data()) + offset, 0,
                 {NumberFormat::unsigned_integer, 8 * size, big_endian});
}

int exif_orientation(std::string_view exif) {
  constexpr unsigned orientation_tag = 274;
  if (exif.size() < 8) return 1;
  const bool big_endian = exif[0] == 'M';
  const std::size_t directory = unsigned_at(exif, 4, 4, big_endian);
  if (directory + 2 > exif.size()) return 1;
  std::size_t entry = directory + 2;
  for (auto left = unsigned_at(exif, directory, 2, big_endian); left > 0 && entry + 12 <= exif.size(); --left) {
    if (unsigned_at(exif, entry, 2, big_endian) == orientation_tag) {
      return static_cast<int>(unsigned_at(exif, entry + 8, 2, big_endian));
    }
    entry += 12;
  }
  return 1;
}

}  // namespace germgrain::host
