#include "host/files/number_format.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include <germgrain/error.hpp>

#include "host/files/byte_source.hpp"
#include "host/text/decode.hpp"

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

template <class Number>
void read_native(const std::uint8_t* __restrict first, std::ptrdiff_t stride, std::size_t count, float* __restrict out,
                 std::size_t out_step) {
  const auto number_at = [&](std::ptrdiff_t offset) {
    Number number;
    std::memcpy(&number, first + offset, sizeof number);
    return static_cast<float>(number);
  };
  if (stride == sizeof(Number) && out_step == 1) {  // apart, so that it is vectorised
    for (std::size_t k = 0; k < count; ++k) out[k] = number_at(static_cast<std::ptrdiff_t>(k * sizeof(Number)));
  } else {
    for (std::size_t k = 0; k < count; ++k) out[k * out_step] = number_at(static_cast<std::ptrdiff_t>(k) * stride);
  }
}

/// Null for a format that the processor does not have.
auto native_reader(const NumberFormat& format) -> decltype(&read_native<float>) {
  if (format.big_endian && format.bits > 8) return nullptr;
  const bool floats = format.kind == NumberFormat::floating, signs = format.kind == NumberFormat::signed_integer;
  switch (format.bits) {
    case 8:
      return signs ? read_native<std::int8_t> : read_native<std::uint8_t>;
    case 16:
      return floats ? nullptr : signs ? read_native<std::int16_t> : read_native<std::uint16_t>;
    case 32:
      return floats ? read_native<float> : signs ? read_native<std::int32_t> : read_native<std::uint32_t>;
    case 64:
      return floats ? read_native<double> : signs ? read_native<std::int64_t> : read_native<std::uint64_t>;
    default:
      return nullptr;
  }
}

}  // namespace

NumberFormat NumberFormat::of_numpy(std::string_view type) {
  const bool sized = type.size() == 3 && std::string_view("1248").find(type[2]) != std::string_view::npos;
  if (!sized || std::string_view("buif").find(type[1]) == std::string_view::npos || type.ends_with("f1")) {
    throw InputError("the array's type is " + in_quotes(type) + "; an image needs booleans, integers or floats");
  }
  return {type[1] == 'f'   ? floating
          : type[1] == 'i' ? signed_integer
                           : unsigned_integer,
          8 * (type[2] - '0'), type[0] == '>'};
}

void NumberFormat::read(const void* data, std::size_t first, std::size_t step, std::size_t count, float* out,
                        std::size_t out_step) const {
  const auto* bytes = static_cast<const std::uint8_t*>(data);
  if (bits % 8 == 0) {
    read_strided(bytes + first * (bits / 8), static_cast<std::ptrdiff_t>(step * (bits / 8)), count, out, out_step);
  } else if (bits == 1 && kind == unsigned_integer) {
    for (std::size_t k = 0, at = first; k < count; ++k, at += step)
      out[k * out_step] = static_cast<float>(bytes[at / 8] >> (7 - at % 8) & 1);
  } else {
    for (std::size_t k = 0; k < count; ++k)
      out[k * out_step] = number_from_bits(bits_at(bytes, first + k * step, *this), *this);
  }
}

void NumberFormat::read_strided(const void* first, std::ptrdiff_t stride, std::size_t count, float* out,
                                std::size_t out_step) const {
  const auto* bytes = static_cast<const std::uint8_t*>(first);
  if (const auto reader = native_reader(*this)) return reader(bytes, stride, count, out, out_step);
  for (std::size_t k = 0; k < count; ++k)
    out[k * out_step] = number_from_bits(bits_at(bytes + static_cast<std::ptrdiff_t>(k) * stride, 0, *this), *this);
}

bool NumberArray::is_packed() const {
  const std::size_t size = format.bits / 8;
  const auto fits = [&](std::ptrdiff_t stride, std::size_t length, std::size_t numbers) {
    return length == 1 || stride == static_cast<std::ptrdiff_t>(numbers * size);
  };
  return reinterpret_cast<std::uintptr_t>(first) % size == 0 && fits(channel_stride, channels, 1) &&
         fits(column_stride, width, channels) && fits(row_stride, height, width * channels);
}

void NumberArray::read_row(std::size_t row, float* out) const {
  const char* start = first + static_cast<std::ptrdiff_t>(row) * row_stride;
  for (std::size_t c = 0; c < channels; ++c)
    format.read_strided(start + static_cast<std::ptrdiff_t>(c) * channel_stride, column_stride, width, out + c,
                        channels);
}

std::uint64_t unsigned_at(std::string_view bytes, std::size_t offset, int size, bool big_endian) {
  if (offset > bytes.size() || bytes.size() - offset < static_cast<std::size_t>(size)) fail_truncated();
  return bits_at(reinterpret_cast<const std::uint8_t*>(bytes.data()) + offset, 0,
                 {NumberFormat::unsigned_integer, 8 * size, big_endian});
}

}  // namespace germgrain::host
