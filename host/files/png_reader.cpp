// PNG through libpng. Gamma and colour profiles are not applied: the stored levels are the data.
#include <png.h>

#include <memory>
#include <optional>
#include <utility>

#include <germgrain/error.hpp>

#include "host/files/stored_image.hpp"

namespace germgrain::host {
namespace {

/// libpng's callbacks must not return after a fault. They throw, so that destructors run.
class PngFile {
 public:
  explicit PngFile(const ByteSource& bytes) : bytes_(bytes) {
    if (info == nullptr) throw std::bad_alloc();
    png_set_read_fn(png, this, [](png_structp reader, png_bytep out, std::size_t size) {
      auto& file = *static_cast<PngFile*>(png_get_io_ptr(reader));
      file.bytes_.copy_exactly(file.offset_, size, out);
      file.offset_ += size;
    });
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    // Compressed text and profiles are of no use here, and could unpack to gigabytes.
    constexpr png_byte skipped[] = "zTXt\0iTXt\0iCCP";
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, skipped, 3);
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
  const ByteSource& bytes_;
  std::uint64_t offset_ = 0;
};

void read_tags(const PngFile& file, StoredHeader& image) {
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

class PngImage : public StoredImage {
 public:
  explicit PngImage(const ByteSource& bytes) : bytes_(bytes) {
    const PngFile& file = open();
    set_size(png_get_image_width(file.png, file.info), png_get_image_height(file.png, file.info), 1);
    constexpr std::uint64_t best_deflate_ratio = 1032;
    if (height * png_get_rowbytes(file.png, file.info) / best_deflate_ratio > bytes.size()) fail_truncated();
    read_tags(file, *this);
    row_bytes_ = expand();
    channels = png_get_channels(file.png, file.info);
    format_.bits = png_get_bit_depth(file.png, file.info);
    full_scale = format_.full_scale();
    rows_ = std::make_unique_for_overwrite<png_byte[]>(row_bytes_ * (passes_ > 1 ? height : 1));
    decoded = passes_ == 1;
    // An interlaced image fills every row in several passes, so it is held whole.
    for (int pass = 0; passes_ > 1 && pass < passes_; ++pass) {
      for (int row = 0; row < height; ++row) png_read_row(file.png, &rows_[row * row_bytes_], nullptr);
    }
  }

  void read_row(int row, float* out) override {
    if (!decoded) return format_.read(&rows_[row * row_bytes_], 0, 1, row_samples(), out, 1);
    if (row == 0 && std::exchange(begun_, true)) {
      open();
      if (expand() != row_bytes_) fail_changed();
    }
    png_read_row(file_->png, rows_.get(), nullptr);
    format_.read(rows_.get(), 0, 1, row_samples(), out, 1);
  }

 private:
  const PngFile& open() {
    const PngFile& file = file_.emplace(bytes_);
    png_read_info(file.png, file.info);
    return file;
  }

  /// Asks for levels of 8 or 16 bits in place of indices and packed bits. Returns the size of such a row.
  std::size_t expand() {
    png_set_expand(file_->png);
    png_set_swap(file_->png);
    passes_ = png_set_interlace_handling(file_->png);
    png_read_update_info(file_->png, file_->info);
    return png_get_rowbytes(file_->png, file_->info);
  }

  const ByteSource& bytes_;
  std::optional<PngFile> file_;
  NumberFormat format_;
  int passes_ = 1;
  bool begun_ = false;
  std::size_t row_bytes_ = 0;
  std::unique_ptr<png_byte[]> rows_;
};

}  // namespace

std::unique_ptr<StoredImage> open_png(const ByteSource& source) { return std::make_unique<PngImage>(source); }

}  // namespace germgrain::host
