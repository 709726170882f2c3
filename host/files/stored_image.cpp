#include "host/files/stored_image.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <germgrain/error.hpp>

#include "host/text/numbers.hpp"

namespace germgrain::host {

void StoredHeader::set_size(std::uint64_t columns, std::uint64_t rows, int stored_channels) {
  if (columns == 0 || rows == 0) throw InputError("the image is empty: it has no pixels");
  const std::string over = std::to_string(columns) + " x " + std::to_string(rows) + " is over the input ";
  if (columns > max_input_pixels / rows) throw InputError(over + "pixel limit of " + std::to_string(max_input_pixels));
  if (std::max(columns, rows) > max_input_side)
    throw InputError(over + "side limit of " + std::to_string(max_input_side));
  width = static_cast<int>(columns);
  height = static_cast<int>(rows);
  channels = stored_channels;
}

void StoredHeader::set_resolution(double across, double down, const std::string& length_unit) {
  if (across <= 0 || down <= 0 || !std::isfinite(across + down)) return;
  if (std::abs(across / down - 1) > 0.001) {
    notes.push_back("its pixels are tagged as " + format_rounded(1 / across) + " by " + format_rounded(1 / down) + " " +
                    length_unit + ", but are taken as square");
    return;
  }
  pixel_size = 1 / across;
  unit = length_unit;
}

void StoredHeader::note_stack(std::uint64_t pages) {
  if (pages < 2) return;
  notes.push_back("it is a stack of " + std::to_string(pages) +
                  " pages, and only the first is read; save each page as a file to use them all");
}

void StoredHeader::note_palette(bool first_is_white) {
  if (first_is_white) notes.emplace_back("its palette shows 0 as white, and it is read as it looks");
}

std::unique_ptr<HeldImage> HeldImage::copy_of(StoredImage& image) {
  auto held = std::make_unique<HeldImage>(image);
  const std::size_t row_samples = image.row_samples();
  // Reserved memory is not touched: until the decoder has found the data, the size is only what the file claims.
  held->samples.reserve(row_samples * image.height);
  for (int row = 0; row < image.height; ++row) {
    held->samples.resize((row + 1) * row_samples);
    image.read_row(row, &held->samples[row * row_samples]);
  }
  return held;
}

void HeldImage::read_row(int row, float* out) { std::copy_n(&samples[row * row_samples()], row_samples(), out); }

/// Orientations 5 to 8 swap rows and columns; each may also reverse either (TIFF 6.0, tag 274).
void HeldImage::turn_upright() {
  if (!is_turned()) return;
  const int code = std::exchange(orientation, 1);
  const bool reverse_columns = code == 2 || code == 3 || code == 7 || code == 8;
  const bool reverse_rows = code == 3 || code == 4 || code == 6 || code == 7;
  const std::size_t columns = width, rows = height;
  std::vector<float> turned(samples.size());
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      const std::size_t i = reverse_rows ? rows - 1 - row : row;
      const std::size_t j = reverse_columns ? columns - 1 - column : column;
      const std::size_t target = code >= 5 ? j * rows + i : i * columns + j;
      std::copy_n(&samples[(row * columns + column) * channels], channels, &turned[target * channels]);
    }
  }
  samples = std::move(turned);
  if (code >= 5) std::swap(width, height);
  notes.emplace_back("it is turned upright, as its orientation tag asks");
}

void fail_changed() { throw InputError("the file changed while it was being read"); }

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
