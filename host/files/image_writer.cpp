#include "host/files/image_writer.hpp"

#include <algorithm>
#include <cmath>

#include <germgrain/error.hpp>

#include "host/files/format_writers.hpp"
#include "host/files/levels.hpp"
#include "host/text/decode.hpp"

namespace germgrain::host {
namespace {

constexpr std::int64_t tiled_from_pixels = std::int64_t{1} << 28;  // three floats a pixel stay under 4 GB below this
constexpr std::int64_t longest_file_side = (std::int64_t{1} << 28) - 1;

struct WriterPlan {
  WriterOpener* open = nullptr;
  ImageOptions options;
};

/// Only the pairs of format and depth listed here are written.
WriterPlan plan_for(const std::filesystem::path& path, const ImageLayout& layout, ImageOptions options) {
  const auto require = [&](bool holds, const std::string& message) {
    if (!holds) throw InputError(valid_utf8(path.string()) + ": " + message);
  };
  const std::string extension = lower_case(path.extension().string());
  const bool labels = layout.type == SampleType::uint32;
  const bool levels = options.depth == 8 || options.depth == 16;
  require(levels || options.depth == 0 || options.depth == 32, "depth is 8, 16 or 32");
  require(std::min(layout.width, layout.height) >= 1 && std::max(layout.width, layout.height) <= longest_file_side,
          "each side of the picture's size must be from 1 to " + std::to_string(longest_file_side));
  require(layout.channels == 1 || layout.channels == 3, "a picture has 1 or 3 channels");
  require(std::isfinite(options.high - options.low) && options.low != options.high,
          "range needs two different numbers");
  require(options.dots_per_inch >= 0 && options.dots_per_inch <= 5e7, "the resolution must be from 0 to 5e7 dpi");
  require(!labels || !options.srgb, "labels are not colours, so they have no sRGB encoding");

  if (extension == ".png") {
    require(options.depth != 32, "PNG has depth 8 or 16; write .tif or .npy for 32");
    if (!levels) options.depth = labels ? 16 : 8;
    return {open_png_writer, options};
  }
  if (extension == ".tif" || extension == ".tiff") {
    require(levels || !options.srgb, "sRGB encoding needs depth 8 or 16");
    if (!options.tiled) options.tiled = layout.width * layout.height >= tiled_from_pixels;
    return {open_tiff_writer, options};
  }
  require(extension == ".npy", (extension.empty() ? "the name has no extension"
                                                  : in_quotes(extension) + " is not a format that is written") +
                                   "; use .png, .tif or .npy");
  require(!levels && !options.srgb, ".npy holds the model's own values; write .png or .tif for a depth or sRGB");
  return {open_npy_writer, options};
}

}  // namespace

void check_image_output(const std::filesystem::path& path, const ImageLayout& layout, const ImageOptions& options) {
  plan_for(path, layout, options);
}

std::unique_ptr<ImageWriter> open_image_writer(const std::filesystem::path& path, const ImageLayout& layout,
                                               const ImageOptions& options) {
  const WriterPlan plan = plan_for(path, layout, options);
  return plan.open(path, layout, plan.options);
}

void write_image(const std::filesystem::path& path, const void* rows, const ImageLayout& layout,
                 const ImageOptions& options) {
  const auto writer = open_image_writer(path, layout, options);
  const std::int64_t row_bytes = layout.width * layout.channels * sample_bytes(layout.type);
  const std::int64_t band = band_row_multiple * (1 + 16384 / row_bytes);  // about a megabyte
  for (std::int64_t first = 0; first < layout.height; first += band) {
    const char* start = static_cast<const char*>(rows) + first * row_bytes;
    writer->append(writer->encode(start, first, std::min(band, layout.height - first)));
  }
  writer->commit();
}

std::string encode_png(const void* rows, const ImageLayout& layout, const ImageOptions& options) {
  return png_bytes(rows, layout, plan_for("picture.png", layout, options).options);
}

}  // namespace germgrain::host
