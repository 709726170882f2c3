// PNG through libpng. Gamma and colour profiles are not applied: the stored levels are the data.
#include <png.h>

#include <memory>

#include <germgrain/error.hpp>

#include "host/files/format_readers.hpp"

namespace germgrain::host {
namespace {

/// libpng's callbacks must not return after a fault. They throw, so that destructors run.
class PngFile {
 public:
  explicit PngFile(std::string_view bytes) : rest_(bytes) {
    if (info == nullptr) throw std::bad_alloc();
    png_set_read_fn(png, &rest_, [](png_structp reader, png_bytep out, std::size_t size) {
      auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(reader));
      if (rest.size() < size) fail_truncated();
      rest.remove_prefix(rest.copy(reinterpret_cast<char*>(out), size));
    });
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  }
  PngFile(const PngFile&) = delete;
  PngFile& operator=(const PngFile&) = delete;
  ~PngFile() { png_destroy_read_struct(&png, &info, nullptr); }

  png_structp png = png_create_read_struct(
      PNG_LIBPNG_VER_STRING, nullptr,
      [](png_structp, const char* cause) { throw InputError(std::string("the PNG is damaged: ") + cause); },
      [](png_structp, const char*) {});
  png_infop info = png_create_info_struct(png);

 private:
  std::string_view rest_;
};

void read_tags(const PngFile& file, StoredImage& image) {
  image.set_resolution(png_get_x_pixels_per_meter(file.png, file.info) / 1000.0,
                       png_get_y_pixels_per_meter(file.png, file.info) / 1000.0, "mm");
  png_colorp palette = nullptr;
  int colours = 0;
  if (png_get_color_type(file.png, file.info) == PNG_COLOR_TYPE_PALETTE &&
      png_get_PLTE(file.png, file.info, &palette, &colours) != 0 && colours > 0) {
    image.note_palette((palette->red & palette->green & palette->blue) == 255);
  }
  png_bytep exif = nullptr;
  png_uint_32 size = 0;
  if (png_get_eXIf_1(file.png, file.info, &size, &exif) != 0) {
    image.orientation = exif_orientation({reinterpret_cast<const char*>(exif), size});
  }
}

}  // namespace

StoredImage decode_png(std::string_view bytes) {
  const PngFile file(bytes);
  png_read_info(file.png, file.info);
  StoredImage image;
  const std::uint64_t width = png_get_image_width(file.png, file.info);
  const std::uint64_t height = png_get_image_height(file.png, file.info);
  image.set_size(width, height, 1);
  constexpr std::uint64_t best_deflate_ratio = 1032;
  if (height * png_get_rowbytes(file.png, file.info) / best_deflate_ratio > bytes.size()) fail_truncated();
  read_tags(file, image);

  png_set_expand(file.png);
  png_set_swap(file.png);
  const int passes = png_set_interlace_handling(file.png);
  png_read_update_info(file.png, file.info);
  image.set_size(width, height, png_get_channels(file.png, file.info));
  const NumberFormat format{NumberFormat::unsigned_integer, png_get_bit_depth(file.png, file.info)};
  image.full_scale = format.full_scale();

  // An interlaced image fills every row in several passes; any other needs one row at a time.
  const std::size_t row_bytes = png_get_rowbytes(file.png, file.info);
  const std::size_t row_samples = width * image.channels;
  const auto stored = std::make_unique_for_overwrite<png_byte[]>(row_bytes * (passes > 1 ? height : 1));
  for (int pass = 1; pass <= passes; ++pass) {
    for (std::size_t row = 0; row < height; ++row) {
      png_byte* levels = &stored[passes > 1 ? row * row_bytes : 0];
      png_read_row(file.png, levels, nullptr);
      if (pass < passes) continue;
      image.samples.resize((row + 1) * row_samples);
      format.read(levels, 0, 1, row_samples, &image.samples[row * row_samples], 1);
    }
  }
  return image;
}

}  // namespace germgrain::host
