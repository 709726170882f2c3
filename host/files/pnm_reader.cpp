// Netpbm's PBM, PGM and PPM, plain or raw. stb_image lacks the plain forms, and ignores the largest level.
#include <algorithm>

#include <germgrain/error.hpp>

#include "host/files/format_readers.hpp"

namespace germgrain::host {
namespace {

/// Takes the next number, after any blanks and comments. The bits of a plain PBM need no blanks between them.
std::uint64_t take_number(std::string_view& rest, std::size_t most_digits = 12) {
  while (!rest.empty() && std::string_view(" \t\r\n#").find(rest[0]) != std::string_view::npos) {
    rest.remove_prefix(rest[0] == '#' ? std::min(rest.find_first_of("\r\n"), rest.size()) : 1);
  }
  if (rest.empty()) fail_truncated();
  std::uint64_t number = 0;
  std::size_t digits = 0;
  for (; digits < std::min(most_digits, rest.size()) && rest[digits] >= '0' && rest[digits] <= '9'; ++digits) {
    number = 10 * number + (rest[digits] - '0');
  }
  if (digits == 0) throw InputError("the PGM is damaged: other text stands where a number should");
  rest.remove_prefix(digits);
  return number;
}

}  // namespace

StoredImage decode_pnm(std::string_view bytes) {
  const int kind = bytes[1] - '0';
  const bool bitmap = kind % 3 == 1;
  std::string_view rest = bytes.substr(2);
  const std::uint64_t width = take_number(rest);
  const std::uint64_t height = take_number(rest);
  const std::uint64_t top = bitmap ? 1 : take_number(rest);
  if (top < 1 || top > 65535) throw InputError("the PGM is damaged: its largest level is not from 1 to 65535");
  StoredImage image;
  image.set_size(width, height, kind % 3 == 0 ? 3 : 1);
  image.full_scale = static_cast<double>(top);
  image.min_is_white = bitmap;

  const std::size_t row_samples = width * image.channels;
  if (kind <= 3) {
    while (image.samples.size() < height * row_samples) {
      image.samples.push_back(static_cast<float>(bitmap ? take_number(rest, 1) : take_number(rest)));
    }
  } else {
    const NumberFormat format{NumberFormat::unsigned_integer, bitmap ? 1 : top < 256 ? 8 : 16, true};
    const std::size_t row_bytes = (row_samples * format.bits + 7) / 8;
    if (rest.size() <= height * row_bytes) fail_truncated();
    // One blank ends the header, unless Windows made two of it.
    rest.remove_prefix(rest.starts_with("\r\n") && rest.size() == height * row_bytes + 2 ? 2 : 1);
    image.samples.resize(height * row_samples);
    for (std::size_t row = 0; row < height; ++row) {
      format.read(&rest[row * row_bytes], 0, 1, row_samples, &image.samples[row * row_samples], 1);
    }
  }
  if (*std::max_element(image.samples.begin(), image.samples.end()) > image.full_scale) {
    throw InputError("the PGM is damaged: a sample is above its largest level");
  }
  return image;
}

}  // namespace germgrain::host
