// JPEG through libjpeg-turbo, which fills lost data with grey and only warns; here that is a fault.
#include <cstdio>  // jpeglib.h needs it first

#include <jerror.h>
#include <jpeglib.h>

#include <array>

#include <germgrain/error.hpp>

#include "host/files/format_readers.hpp"

namespace germgrain::host {
namespace {

[[noreturn]] void fail_jpeg(j_common_ptr jpeg) {
  if (jpeg->err->msg_code == JWRN_JPEG_EOF) fail_truncated();
  std::array<char, JMSG_LENGTH_MAX> cause{};
  jpeg->err->format_message(jpeg, cause.data());
  throw InputError(std::string("the JPEG is damaged or of a rare kind: ") + cause.data());
}

void fail_unless_harmless(j_common_ptr jpeg, int level) {
  const int code = jpeg->err->msg_code;
  const bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
                        code == JWRN_NOT_SEQUENTIAL;
  if (level < 0 && !harmless) fail_jpeg(jpeg);
}

struct JpegFile {
  JpegFile() {
    jpeg.err = jpeg_std_error(&errors);
    errors.error_exit = fail_jpeg;
    errors.emit_message = fail_unless_harmless;
    jpeg_create_decompress(&jpeg);
  }
  JpegFile(const JpegFile&) = delete;
  JpegFile& operator=(const JpegFile&) = delete;
  ~JpegFile() { jpeg_destroy_decompress(&jpeg); }

  jpeg_error_mgr errors{};
  jpeg_decompress_struct jpeg{};
};

void read_tags(const jpeg_decompress_struct& jpeg, StoredImage& image) {
  if (jpeg.density_unit == 1 || jpeg.density_unit == 2) {
    const double millimetres = jpeg.density_unit == 1 ? 25.4 : 10;
    image.set_resolution(jpeg.X_density / millimetres, jpeg.Y_density / millimetres, "mm");
  }
  for (const jpeg_marker_struct* marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view data(reinterpret_cast<const char*>(marker->data), marker->data_length);
    if (data.size() > 6 && data.starts_with("Exif")) image.orientation = exif_orientation(data.substr(6));
  }
}

}  // namespace

StoredImage decode_jpeg(std::string_view bytes) {
  JpegFile file;
  jpeg_decompress_struct& jpeg = file.jpeg;
  jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xFFFF);
  jpeg_read_header(&jpeg, TRUE);

  StoredImage image;
  const bool inks = jpeg.num_components == 4;
  image.set_size(jpeg.image_width, jpeg.image_height, jpeg.num_components == 1 ? 1 : 3);
  image.full_scale = 255;
  image.lossy = true;
  read_tags(jpeg, image);
  if (inks) image.notes.emplace_back("its CMYK inks are turned into RGB without a colour profile");
  jpeg.out_color_space = inks ? JCS_CMYK : image.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;

  jpeg_start_decompress(&jpeg);
  std::vector<JSAMPLE> row(std::size_t{jpeg.output_width} * jpeg.output_components);
  while (jpeg.output_scanline < jpeg.output_height) {
    JSAMPLE* start = row.data();
    jpeg_read_scanlines(&jpeg, &start, 1);
    if (!inks) {
      image.samples.insert(image.samples.end(), row.begin(), row.end());
      continue;
    }
    // Adobe's files store the light that an ink lets through, and others the ink.
    const auto light = [&](std::size_t k) { return jpeg.saw_Adobe_marker != 0 ? row[k] : 255 - row[k]; };
    for (std::size_t k = 0; k < row.size(); k += 4) {
      for (int c = 0; c < 3; ++c) image.samples.push_back(static_cast<float>(light(k + c) * light(k + 3)) / 255);
    }
  }
  return image;
}

}  // namespace germgrain::host
