// NumPy's .npy format, versions 1 to 3, for arrays of plain numbers.
#include <algorithm>

#include <germgrain/error.hpp>

#include "host/files/format_readers.hpp"
#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"

namespace germgrain::host {
namespace {

constexpr std::size_t most_dimensions = 32;

[[noreturn]] void fail_npy_header() { throw InputError("the npy header is damaged"); }

/// The header's text from a key's value onwards.
std::string_view npy_field(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) fail_npy_header();
  return trimmed(header.substr(colon + 1));
}

NumberFormat npy_format(std::string_view header) {
  const std::string_view value = npy_field(header, "descr");
  if (value.empty()) fail_npy_header();
  if (value[0] == '[') throw InputError("the array has named fields; an image needs plain numbers");
  const std::string_view type = value.substr(1, value.find(value[0], 1) - 1);
  const bool sized = type.size() == 3 && std::string_view("1248").find(type[2]) != std::string_view::npos;
  if (!sized || std::string_view("buif").find(type[1]) == std::string_view::npos || type.ends_with("f1")) {
    throw InputError("the array's type is " + in_quotes(type) + "; an image needs booleans, integers or floats");
  }
  const auto kind = type[1] == 'f'   ? NumberFormat::floating
                    : type[1] == 'i' ? NumberFormat::signed_integer
                                     : NumberFormat::unsigned_integer;
  return {kind, 8 * (type[2] - '0'), type[0] == '>'};
}

struct NpyAxis {
  std::uint64_t length = 1;
  std::uint64_t step = 0;
};

/// `available` is how many numbers the file has room for.
std::vector<NpyAxis> npy_axes(std::string_view header, std::uint64_t available) {
  std::string_view shape = npy_field(header, "shape");
  if (!shape.starts_with('(') || shape.find(')') == std::string_view::npos) fail_npy_header();
  shape = shape.substr(1, shape.find(')') - 1);
  std::vector<NpyAxis> axes;
  while (!trimmed(shape).empty()) {
    const std::string_view item = trimmed(shape.substr(0, shape.find(',')));
    const auto length = parse_unsigned(item.substr(0, item.find('L')));  // Python 2 wrote 5L
    if (!length || axes.size() == most_dimensions) fail_npy_header();
    if (*length == 0) throw InputError("the array is empty");
    axes.push_back({*length});
    shape.remove_prefix(std::min(shape.find(','), shape.size() - 1) + 1);
  }
  const bool columns_first = npy_field(header, "fortran_order").starts_with("True");
  std::uint64_t step = 1;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    NpyAxis& axis = axes[columns_first ? k : axes.size() - 1 - k];
    if (axis.length > available / step) fail_truncated();
    axis.step = step;
    step *= axis.length;
  }
  return axes;
}

}  // namespace

StoredImage decode_npy(std::string_view bytes) {
  const std::uint64_t version = unsigned_at(bytes, 6, 1, false);
  if (version < 1 || version > 3) throw InputError("npy version " + std::to_string(version) + " is not known");
  const int length_bytes = version == 1 ? 2 : 4;
  const std::size_t header_bytes = unsigned_at(bytes, 8, length_bytes, false);
  if (bytes.size() < 8 + length_bytes + header_bytes) fail_truncated();
  const std::string_view header = bytes.substr(8 + length_bytes, header_bytes);
  const std::string_view data = bytes.substr(8 + length_bytes + header_bytes);
  const NumberFormat format = npy_format(header);
  std::vector<NpyAxis> axes = npy_axes(header, data.size() / (format.bits / 8));
  if (axes.size() < 2) throw InputError("the array has fewer than two dimensions; an image needs rows and columns");

  StoredImage image;
  NpyAxis channel;
  if (axes.size() > 2 && axes.back().length <= 4 && axes.back().length != 2) {
    channel = axes.back();
    axes.pop_back();
  } else if (axes.size() > 2 && axes.back().length == 2) {
    axes.pop_back();
    image.notes.emplace_back("it has two channels, and only the first is read");
  }
  const NpyAxis across = axes.back();
  const NpyAxis down = axes[axes.size() - 2];
  std::uint64_t pages = 1;
  for (std::size_t k = 0; k + 2 < axes.size(); ++k) pages *= axes[k].length;
  image.note_stack(pages);

  image.set_size(across.length, down.length, static_cast<int>(channel.length));
  image.full_scale = format.full_scale();
  image.samples.resize(across.length * down.length * channel.length);
  for (std::size_t row = 0; row < down.length; ++row) {
    for (std::size_t c = 0; c < channel.length; ++c) {
      format.read(data.data(), row * down.step + c * channel.step, across.step, across.length,
                  &image.samples[row * across.length * channel.length + c], channel.length);
    }
  }
  return image;
}

}  // namespace germgrain::host
