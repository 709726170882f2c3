// The PNG encoder beside libpng, on dead leaves: encoding is most of the work in a dataset of small pictures.
#include <png.h>

#include "bench.hpp"
#include "host/files/image_writer.hpp"
#include "tests/support/scenes.hpp"

namespace germgrain::bench {
namespace {

std::size_t libpng_size(const Data& picture, int level) {
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  std::size_t size = 0;
  const auto count = [](png_structp writer, png_bytep, std::size_t more) {
    *static_cast<std::size_t*>(png_get_io_ptr(writer)) += more;
  };
  png_set_write_fn(png, &size, count, [](png_structp) {});
  png_set_compression_level(png, level);
  png_set_IHDR(png, info, picture.width, picture.height, 8, PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE, 0, 0);
  png_write_info(png, info);
  std::vector<png_byte> row(picture.width);
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) row[x] = static_cast<png_byte>(255 * picture.floats[picture.index(x, y)]);
    png_write_row(png, row.data());
  }
  png_write_end(png, info);
  png_destroy_write_struct(&png, &info);
  return size;
}

void compare_png_encoders() {
  const Sample sample = testing::picture(
      "{type: dead_leaves, grain: {type: disc, radius: {type: power_law, exponent: 3, min: 2, max: 500}}}", 1024, 1024,
      0, 2);
  const Data& picture = sample.data();
  std::size_t ours = 0;
  const double seconds = cpu_seconds([&] {
    ours = host::encode_png(picture.floats, {picture.width, picture.height}).size();
  });
  const Table table("PNG, 1024² grey dead leaves", {{"Encoder", 15}, {"Time", 7}, {"Bytes", 7}});
  table.row({"Ours", duration(seconds), std::to_string(ours)});
  for (const int level : {1, 6}) {
    std::size_t theirs = 0;
    const double peer_seconds = cpu_seconds([&] { theirs = libpng_size(picture, level); });
    table.row({"libpng, level " + std::to_string(level), duration(peer_seconds), std::to_string(theirs)});
  }
}

const Job png_job("speed.png", "The PNG encoder beside libpng.", compare_png_encoders);

}  // namespace
}  // namespace germgrain::bench
