// TIFF and BigTIFF through libtiff: any compression, byte order and layout, at the samples' full depth.
#include <algorithm>
#include <memory>

#include <germgrain/error.hpp>

#include "host/files/format_readers.hpp"
#include "host/files/tiff_handle.hpp"
#include "host/text/decode.hpp"
#include "host/text/numbers.hpp"

namespace germgrain::host {
namespace {

struct Cursor {
  std::string_view bytes;
  toff_t at = 0;
};

TIFF* open_in_memory(Cursor& cursor, TIFFOpenOptions* options) {
  const auto read = [](thandle_t handle, void* out, tmsize_t size) {
    auto& file = *static_cast<Cursor*>(handle);
    const std::size_t copied =
        file.at < file.bytes.size() ? file.bytes.copy(static_cast<char*>(out), size, file.at) : 0;
    file.at += copied;
    return static_cast<tmsize_t>(copied);
  };
  const auto seek = [](thandle_t handle, toff_t offset, int whence) -> toff_t {
    auto& file = *static_cast<Cursor*>(handle);
    return file.at = offset + (whence == SEEK_SET ? 0 : whence == SEEK_CUR ? file.at : file.bytes.size());
  };
  const auto size = [](thandle_t handle) -> toff_t { return static_cast<Cursor*>(handle)->bytes.size(); };
  return TIFFClientOpenExt(
      "TIFF", "r", &cursor, read, [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; }, seek,
      [](thandle_t) { return 0; }, size, nullptr, nullptr, options);
}

/// ImageJ keeps its settings in the description, as lines of "key=value".
std::string imagej_setting(const std::string& description, const std::string& key) {
  const std::size_t line = description.find("\n" + key + "=");
  if (!description.starts_with("ImageJ=") || line == std::string::npos) return "";
  const std::size_t start = line + key.size() + 2;
  return valid_utf8(trimmed(description.substr(start, description.find('\n', start) - start)));
}

class TiffReader {
 public:
  explicit TiffReader(std::string_view bytes)
      : cursor_{bytes}, handle_([&](TIFFOpenOptions* options) { return open_in_memory(cursor_, options); }) {
    if (tiff_ == nullptr) fail();
  }

  StoredImage read() {
    const std::uint64_t pages = go_to_first_page();
    const auto compression = tag<std::uint16_t>(TIFFTAG_COMPRESSION);
    image_.lossy =
        compression == COMPRESSION_JPEG || compression == COMPRESSION_OJPEG || compression == COMPRESSION_WEBP;
    image_.orientation = tag<std::uint16_t>(TIFFTAG_ORIENTATION);
    const int photometric = tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    require_all_data();
    if (photometric <= PHOTOMETRIC_PALETTE) {
      read_samples(photometric);
    } else {
      read_as_rgb(photometric);
    }
    // The JPEG codec only warns of lost data.
    if (handle_.last_warning().find("remature end of") != std::string::npos) fail_truncated();
    const char* text = tag<const char*>(TIFFTAG_IMAGEDESCRIPTION);
    const std::string description = text != nullptr ? text : "";
    image_.note_stack(std::max(pages, parse_unsigned(imagej_setting(description, "images")).value_or(1)));
    read_resolution(imagej_setting(description, "unit"));
    return std::move(image_);
  }

 private:
  [[noreturn]] void fail() const {
    throw InputError("the TIFF is truncated, damaged or of a rare kind: " + handle_.last_error());
  }

  template <class Field>
  Field tag(std::uint32_t number, Field absent = {}) const {
    TIFFGetFieldDefaulted(tiff_, number, &absent);
    return absent;
  }

  /// Counts the pages, leaving out thumbnails and the levels of a pyramid.
  std::uint64_t go_to_first_page() {
    std::uint64_t pages = 0;
    tdir_t first = 0;
    do {
      if ((tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0) continue;
      if (pages++ == 0) first = TIFFCurrentDirectory(tiff_);
    } while (TIFFReadDirectory(tiff_) != 0);
    if (TIFFSetDirectory(tiff_, first) == 0) fail();
    return pages;
  }

  /// Some codecs make up what a short file lacks.
  void require_all_data() const {
    const std::uint32_t pieces = TIFFIsTiled(tiff_) != 0 ? TIFFNumberOfTiles(tiff_) : TIFFNumberOfStrips(tiff_);
    for (std::uint32_t piece = 0; piece < pieces; ++piece) {
      const std::uint64_t size = TIFFGetStrileByteCount(tiff_, piece);
      if (size == 0 || size > cursor_.bytes.size() || TIFFGetStrileOffset(tiff_, piece) > cursor_.bytes.size() - size) {
        fail_truncated();
      }
    }
  }

  void set_size(int channels) {
    image_.set_size(tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH), tag<std::uint32_t>(TIFFTAG_IMAGELENGTH), channels);
  }

  NumberFormat number_format() const {
    const int bits = tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    const int format = tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    const bool floats = format == SAMPLEFORMAT_IEEEFP;
    if (format > SAMPLEFORMAT_VOID || bits < 1 || bits > 64 || (floats && bits != 16 && bits != 32 && bits != 64)) {
      throw InputError("its samples are complex or of a rare size; save it as integers or 32-bit floats");
    }
    if (floats) return {NumberFormat::floating, bits};
    return {format == SAMPLEFORMAT_INT ? NumberFormat::signed_integer : NumberFormat::unsigned_integer, bits};
  }

  void read_samples(int photometric) {
    const int stored = tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    const int colours = photometric == PHOTOMETRIC_RGB && stored >= 3 ? 3 : 1;
    std::uint16_t extras = 0;
    const std::uint16_t* kinds = nullptr;
    TIFFGetField(tiff_, TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    const bool alpha = stored > colours && extras > 0 && kinds[0] != EXTRASAMPLE_UNSPECIFIED;
    image_.premultiplied = alpha && kinds[0] == EXTRASAMPLE_ASSOCALPHA;
    set_size(colours + (alpha ? 1 : 0));
    if (stored > image_.channels) {
      image_.notes.push_back("it has " + std::to_string(stored) + " channels, and only the first" +
                             (colours == 3 ? " three are read" : " is read"));
    }
    const NumberFormat format = number_format();
    image_.full_scale = format.full_scale();
    image_.min_is_white = photometric == PHOTOMETRIC_MINISWHITE;
    read_pieces(format, stored);
    if (photometric == PHOTOMETRIC_PALETTE) apply_palette(format);
  }

  /// A strip is a tile as wide as the image. A piece holds every channel, or just one if the file has planes.
  void read_pieces(const NumberFormat& format, int stored_channels) {
    const bool tiled = TIFFIsTiled(tiff_) != 0;
    const bool planes = tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const std::size_t width = image_.width;
    const std::size_t height = image_.height;
    const std::size_t piece_width = tiled ? tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : width;
    const std::size_t piece_height = tag<std::uint32_t>(tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP);
    const std::size_t step = planes ? 1 : stored_channels;
    const std::size_t row_bytes = (piece_width * step * format.bits + 7) / 8;
    const tmsize_t piece_bytes = tiled ? TIFFTileSize(tiff_) : TIFFStripSize(tiff_);
    if (piece_width == 0 || piece_height == 0 || piece_bytes <= 0) fail();
    const auto piece = std::make_unique_for_overwrite<char[]>(piece_bytes);
    for (std::size_t top = 0; top < height; top += piece_height) {
      const std::size_t rows = std::min(piece_height, height - top);
      for (std::size_t left = 0; left < width; left += piece_width) {
        for (int c = 0; c < image_.channels; ++c) {
          if (planes || c == 0) {
            const tmsize_t size = tiled ? TIFFReadTile(tiff_, piece.get(), left, top, 0, c)
                                        : TIFFReadEncodedStrip(tiff_, TIFFComputeStrip(tiff_, top, c), piece.get(), -1);
            if (size < static_cast<tmsize_t>(rows * row_bytes)) fail();
          }
          image_.samples.resize((top + rows) * width * image_.channels);
          for (std::size_t row = 0; row < rows; ++row) {
            format.read(&piece[row * row_bytes], planes ? 0 : c, step, std::min(piece_width, width - left),
                        &image_.samples[((top + row) * width + left) * image_.channels + c], image_.channels);
          }
        }
      }
    }
  }

  void apply_palette(const NumberFormat& format) {
    std::array<const std::uint16_t*, 3> palette{};
    if (format.kind != NumberFormat::unsigned_integer || format.bits > 16 ||
        TIFFGetField(tiff_, TIFFTAG_COLORMAP, &palette[0], &palette[1], &palette[2]) == 0) {
      return;
    }
    // Writers widen an 8-bit level by 256 or 257, or not at all.
    unsigned bits_in_use = 0;
    for (const std::uint16_t* levels : palette) {
      for (int k = 0; k < 1 << format.bits; ++k) bits_in_use |= levels[k];
    }
    const int shift = format.bits <= 8 && bits_in_use > 255 ? 8 : 0;
    const unsigned white = format.bits <= 8 ? 255 : 65535;
    image_.note_palette(static_cast<unsigned>(palette[0][0] & palette[1][0] & palette[2][0]) >> shift == white);
    std::vector<float> colours;
    colours.reserve(image_.samples.size() / image_.channels * (image_.channels + 2));
    for (std::size_t k = 0; k < image_.samples.size(); k += image_.channels) {
      for (const std::uint16_t* levels : palette)
        colours.push_back(levels[static_cast<int>(image_.samples[k])] >> shift);
      if (image_.channels == 2) colours.push_back(image_.samples[k + 1] * white / image_.full_scale);
    }
    image_.samples = std::move(colours);
    image_.channels += 2;
    image_.full_scale = white;
  }

  /// YCbCr, CMYK and Lab, at 8 bits.
  void read_as_rgb(int photometric) {
    set_size(4);
    const std::size_t pixels = static_cast<std::size_t>(image_.width) * image_.height;
    const auto packed = std::make_unique_for_overwrite<std::uint32_t[]>(pixels);
    // Asking for the file's own orientation keeps the rows as they are stored.
    if (TIFFReadRGBAImageOriented(tiff_, image_.width, image_.height, packed.get(), image_.orientation, 1) == 0) fail();
    image_.samples.resize(4 * pixels);
    NumberFormat{}.read(packed.get(), 0, 1, 4 * pixels, image_.samples.data(), 1);
    image_.full_scale = 255;
    if (photometric != PHOTOMETRIC_YCBCR) {
      image_.notes.emplace_back("its colours are turned into 8-bit RGB without a colour profile");
    }
  }

  void read_resolution(const std::string& imagej_unit) {
    float across = 0;
    float down = 0;
    TIFFGetField(tiff_, TIFFTAG_XRESOLUTION, &across);
    TIFFGetField(tiff_, TIFFTAG_YRESOLUTION, &down);
    const int unit = tag<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT);
    if (!imagej_unit.empty() && !imagej_unit.starts_with("pixel")) {
      const bool micrometres = imagej_unit.starts_with("micron") || imagej_unit == "um" || imagej_unit == "\\u00B5m";
      image_.set_resolution(across, down, micrometres ? "µm" : imagej_unit);
    } else if (unit == RESUNIT_INCH || unit == RESUNIT_CENTIMETER) {
      const double millimetres = unit == RESUNIT_INCH ? 25.4 : 10;
      image_.set_resolution(across / millimetres, down / millimetres, "mm");
    }
  }

  Cursor cursor_;
  TiffHandle handle_;
  TIFF* tiff_ = handle_.get();
  StoredImage image_;
};

}  // namespace

StoredImage decode_tiff(std::string_view bytes) { return TiffReader(bytes).read(); }

}  // namespace germgrain::host
