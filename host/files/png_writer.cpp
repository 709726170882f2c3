// PNG (ISO/IEC 15948), written directly because libpng can only encode rows in order, on one thread.
#include <libdeflate.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <vector>

#include <germgrain/toolkit/simd.hpp>

#include "host/files/format_writers.hpp"
#include "host/files/levels.hpp"
#include "host/files/run_deflate.hpp"
#include "host/files/whole_file.hpp"
#include "host/text/decode.hpp"

namespace germgrain::host {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 18;  // filtered rows stay in the cache until they are encoded

std::string big_endian(std::uint32_t number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16), static_cast<char>(number >> 8),
          static_cast<char>(number)};
}

void append_chunk(std::string& file, std::string_view type, std::string_view data) {
  file += big_endian(data.size());
  const std::size_t start = file.size();
  file.append(type).append(data);
  file += big_endian(libdeflate_crc32(0, &file[start], file.size() - start));
}

/// Paeth's filter, in a form without branches. Each row has `pixel` zero bytes before it.
void filter_row(const std::uint8_t* __restrict row, const std::uint8_t* __restrict above, std::ptrdiff_t count,
                std::ptrdiff_t pixel, std::uint8_t* __restrict filtered) {
  vectorised([=] {
    for (std::ptrdiff_t k = 0; k < count; ++k) {
      const std::uint8_t lower = std::min(row[k - pixel], above[k]);
      const std::uint8_t upper = std::max(row[k - pixel], above[k]);
      const std::uint8_t corner = above[k - pixel];
      const auto pivot = static_cast<std::int16_t>(3 * corner - lower - upper);
      const std::uint8_t unless_upper = upper <= pivot ? lower : corner;
      filtered[k] = row[k] - (pivot <= lower ? upper : unless_upper);
    }
  });
}

/// The pieces of a file in their order: header, bands, trailer.
class PngEncoder {
 public:
  PngEncoder(const std::string& name, const ImageLayout& layout, const ImageOptions& options)
      : levels_(name, layout, options), layout_(layout), options_(options) {}

  std::string header() const {
    std::string file = "\x89PNG\r\n\x1A\n";
    const std::string form{static_cast<char>(options_.depth), static_cast<char>(layout_.channels == 3 ? 2 : 0), 0, 0,
                           0};
    append_chunk(file, "IHDR", big_endian(layout_.width) + big_endian(layout_.height) + form);
    if (options_.srgb) append_chunk(file, "sRGB", std::string(1, '\0'));
    if (options_.dots_per_inch > 0) {
      const std::string per_metre = big_endian(std::lround(options_.dots_per_inch / 0.0254));
      append_chunk(file, "pHYs", per_metre + per_metre + '\1');
    }
    append_chunk(file, "IDAT", "\x78\x01");
    return file;
  }

  /// Data chunks, followed by a Summary for `take`.
  std::string encode(const void* rows, std::int64_t first, std::int64_t count) const {
    levels_.require_band(first, count);
    constexpr std::size_t margin = 8;
    constexpr std::uint8_t sub_filter = 1;
    constexpr std::uint8_t paeth_filter = 4;
    const std::size_t row_bytes = levels_.stored_row_bytes();
    std::vector<std::uint8_t> row(margin + row_bytes);
    std::vector<std::uint8_t> above(margin + row_bytes);
    const auto block_rows = std::clamp<std::size_t>(block_bytes / row_bytes, 1, band_row_multiple);
    std::vector<std::uint8_t> block(block_rows * (1 + row_bytes));
    std::size_t filled = 0;
    std::string chunks;
    std::string deflated;
    Summary summary{1, count};
    for (std::int64_t k = 0; k < count; ++k) {
      levels_.store_row(rows, k, &row[margin]);
      if (options_.depth == 16) {
        auto* wide = reinterpret_cast<std::uint16_t*>(&row[margin]);
        for (std::size_t i = 0; i < row_bytes / 2; ++i) wide[i] = wide[i] << 8 | wide[i] >> 8;
      }
      // Wherever a band could start, the row above is unknown. Paeth's filter under a row of zeros is the Sub filter.
      const bool starts = k % band_row_multiple == 0;
      if (starts) std::fill(above.begin(), above.end(), 0);
      block[filled] = starts ? sub_filter : paeth_filter;
      filter_row(&row[margin], &above[margin], row_bytes, row_bytes / layout_.width, &block[filled + 1]);
      filled += 1 + row_bytes;
      row.swap(above);
      if (filled < block.size() && (k + 1) % band_row_multiple != 0 && k + 1 < count) continue;
      summary.checksum = libdeflate_adler32(summary.checksum, block.data(), filled);
      deflated.clear();
      append_deflated(deflated, {block.data(), filled});
      append_chunk(chunks, "IDAT", deflated);
      filled = 0;
    }
    return chunks.append(reinterpret_cast<const char*>(&summary), sizeof summary);
  }

  /// The next band's bytes for the file.
  std::string_view take(std::string_view encoded) {
    Summary band{};
    encoded.copy(reinterpret_cast<char*>(&band), sizeof band, encoded.size() - sizeof band);
    const auto bytes = static_cast<z_off_t>(band.rows * (1 + levels_.stored_row_bytes()));
    taken_ = {adler32_combine(taken_.checksum, band.checksum, bytes), taken_.rows + band.rows};
    return encoded.substr(0, encoded.size() - sizeof band);
  }

  std::string trailer() const {
    if (taken_.rows != layout_.height) throw std::logic_error("a PNG was ended before its last row");
    std::string file;
    append_chunk(file, "IDAT", std::string(deflate_end) + big_endian(taken_.checksum));
    append_chunk(file, "IEND", "");
    return file;
  }

 private:
  struct Summary {
    std::uint64_t checksum;  ///< Adler-32 of the filtered rows
    std::int64_t rows;
  };

  Levels levels_;
  ImageLayout layout_;
  ImageOptions options_;
  Summary taken_{1, 0};
};

class PngWriter final : public ImageWriter {
 public:
  PngWriter(const std::filesystem::path& path, const ImageLayout& layout, const ImageOptions& options)
      : encoder_(valid_utf8(path.string()), layout, options), file_(path) {
    file_.write(encoder_.header());
  }

  std::string encode(const void* rows, std::int64_t first, std::int64_t count) const override {
    return encoder_.encode(rows, first, count);
  }
  void append(std::string_view encoded) override { file_.write(encoder_.take(encoded)); }
  void commit() override {
    file_.write(encoder_.trailer());
    file_.commit();
  }

 private:
  PngEncoder encoder_;
  WholeFile file_;
};

}  // namespace

std::unique_ptr<ImageWriter> open_png_writer(const std::filesystem::path& path, const ImageLayout& layout,
                                             const ImageOptions& options) {
  return std::make_unique<PngWriter>(path, layout, options);
}

std::string png_bytes(const void* rows, const ImageLayout& layout, const ImageOptions& options) {
  PngEncoder encoder("PNG", layout, options);
  std::string file = encoder.header();
  file += encoder.take(encoder.encode(rows, 0, layout.height));
  return file += encoder.trailer();
}

}  // namespace germgrain::host
