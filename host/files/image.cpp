#include "host/files/image.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include <germgrain/error.hpp>

#include "host/files/format_readers.hpp"
#include "host/files/whole_file.hpp"
#include "host/text/decode.hpp"

namespace germgrain::host {
namespace {

using Decoder = StoredImage(std::string_view);

constexpr std::size_t signature_bytes = 18;

Decoder* decoder_for(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\x89PNG")) return decode_png;
  for (const auto start : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(start)) return decode_tiff;
  }
  if (bytes.starts_with("\x93NUMPY")) return decode_npy;
  if (bytes.starts_with("\xFF\xD8\xFF")) return decode_jpeg;
  // A table could start with the letters of the last two, so look a little further.
  if (bytes.starts_with("BM") && bytes.size() >= signature_bytes && bytes[16] == 0) return decode_bmp;
  if (bytes.size() > 3 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6') {
    const std::size_t next = bytes.find_first_not_of(" \t\r\n", 2);
    if (next > 2 && next < bytes.size() && "#0123456789"sv.find(bytes[next]) != std::string_view::npos) {
      return decode_pnm;
    }
  }
  return nullptr;
}

/// The name of a format that people may well bring, but that is not read; nullptr for any other.
const char* other_format(std::string_view bytes) {
  if (bytes.starts_with("GIF87a") || bytes.starts_with("GIF89a")) return "GIF";
  if (bytes.starts_with("%PDF-")) return "PDF";
  if (bytes.starts_with("gimp xcf")) return "GIMP";
  if (bytes.starts_with("8BPS")) return "Photoshop";
  if (bytes.size() >= 12 && bytes.substr(8, 4) == "WEBP") return "WebP";
  if (bytes.size() >= 12 && bytes.substr(4, 4) == "ftyp") return "HEIF or video";
  return nullptr;
}

bool all_zero_or_one(const std::vector<float>& samples) {
  return std::all_of(samples.begin(), samples.end(), [](float sample) { return sample == 0 || sample == 1; });
}

void split_alpha(StoredImage& image) {
  if (image.channels % 2 != 0) return;
  const int colours = image.channels - 1;
  const std::size_t pixels = image.samples.size() / image.channels;
  image.alpha.resize(pixels);
  for (std::size_t k = 0; k < pixels; ++k) {
    const float alpha = image.samples[k * image.channels + colours];
    image.alpha[k] = std::isfinite(alpha) && alpha > 0 ? alpha : 0;
    for (int c = 0; c < colours; ++c) image.samples[k * colours + c] = image.samples[k * image.channels + c];
  }
  image.samples.resize(pixels * colours);
  image.channels = colours;
  const float largest = std::max(1.0F, *std::max_element(image.alpha.begin(), image.alpha.end()));
  const float opaque = image.full_scale > 0 && largest > 1 ? static_cast<float>(image.full_scale) : largest;
  for (std::size_t k = 0; k < pixels; ++k) {
    const float alpha = image.alpha[k] /= opaque;
    if (!image.premultiplied || alpha == 0) continue;
    for (int c = 0; c < colours; ++c) image.samples[k * colours + c] /= alpha;
  }
  if (std::all_of(image.alpha.begin(), image.alpha.end(), [](float alpha) { return alpha == 1; })) image.alpha = {};
}

/// A shape drawn in one colour on a transparent layer exists only in the alpha channel.
void use_alpha_of_plain_colour(StoredImage& image) {
  const auto differs = [](const std::vector<float>& values, int step) {
    return !std::equal(values.begin() + step, values.end(), values.begin());
  };
  if (image.alpha.empty() || differs(image.samples, image.channels) || !differs(image.alpha, 1)) return;
  image.samples = std::move(image.alpha);
  image.alpha = {};
  image.channels = 1;
  image.min_is_white = false;
  if (image.full_scale > 0) {
    for (float& sample : image.samples) sample = std::round(sample * static_cast<float>(image.full_scale));
  }
  image.notes.emplace_back("it has one colour, so its opacity is read as the picture, with opaque as white");
}

void hide_missing_samples(StoredImage& image) {
  if (image.full_scale > 0) return;
  std::size_t missing = 0;
  for (std::size_t k = 0; k < image.samples.size(); ++k) {
    if (std::isfinite(image.samples[k])) continue;
    if (image.alpha.empty()) image.alpha.assign(image.samples.size() / image.channels, 1);
    image.alpha[k / image.channels] = image.samples[k] = 0;
    ++missing;
  }
  if (missing == image.samples.size()) throw InputError("no sample is a finite number");
  if (missing > 0) image.notes.push_back(std::to_string(missing) + " samples are not finite, and count as transparent");
}

void merge_equal_channels(StoredImage& image) {
  if (image.channels != 3) return;
  std::vector<float>& samples = image.samples;
  for (std::size_t k = 0; k < samples.size(); k += 3) {
    if (samples[k] != samples[k + 1] || samples[k] != samples[k + 2]) return;
  }
  for (std::size_t k = 0; k < samples.size() / 3; ++k) samples[k] = samples[3 * k];
  samples.resize(samples.size() / 3);
  image.channels = 1;
}

void make_min_black(StoredImage& image) {
  if (!image.min_is_white) return;
  const auto [least, most] = std::minmax_element(image.samples.begin(), image.samples.end());
  const float sum = image.full_scale > 0 ? static_cast<float>(image.full_scale) : *least + *most;
  for (float& sample : image.samples) sample = sum - sample;
  image.notes.emplace_back("it stores white as 0, and is read as it looks");
}

/// Orientations 5 to 8 swap rows and columns; each may also reverse either (TIFF 6.0, tag 274).
void turn_upright(StoredImage& image) {
  const int code = image.orientation;
  if (code < 2 || code > 8) return;
  const bool reverse_columns = code == 2 || code == 3 || code == 7 || code == 8;
  const bool reverse_rows = code == 3 || code == 4 || code == 6 || code == 7;
  const std::size_t width = image.width;
  const std::size_t height = image.height;
  const auto turn = [&](std::vector<float>& values, int channels) {
    if (values.empty()) return;
    std::vector<float> turned(values.size());
    for (std::size_t row = 0; row < height; ++row) {
      for (std::size_t column = 0; column < width; ++column) {
        const std::size_t i = reverse_rows ? height - 1 - row : row;
        const std::size_t j = reverse_columns ? width - 1 - column : column;
        const std::size_t target = code >= 5 ? j * height + i : i * width + j;
        std::copy_n(&values[(row * width + column) * channels], channels, &turned[target * channels]);
      }
    }
    values = std::move(turned);
  };
  turn(image.samples, image.channels);
  turn(image.alpha, 1);
  if (code >= 5) std::swap(image.width, image.height);
  image.notes.emplace_back("it is turned upright, as its orientation tag asks");
}

ImageFile as_shown(StoredImage image) {
  split_alpha(image);
  hide_missing_samples(image);
  use_alpha_of_plain_colour(image);
  merge_equal_channels(image);
  // A file of zeros alone keeps its scale: it may be the blank among masks of 0 and 255.
  if (image.full_scale > 0 && all_zero_or_one(image.samples) &&
      std::find(image.samples.begin(), image.samples.end(), 1) != image.samples.end()) {
    image.full_scale = 1;
  }
  make_min_black(image);
  turn_upright(image);
  image.samples.shrink_to_fit();
  return std::move(static_cast<ImageFile&>(image));
}

}  // namespace

ImageFile decode_image(std::string_view bytes, const std::string& name) {
  try {
    if (Decoder* decode = decoder_for(bytes)) return as_shown(decode(bytes));
    if (bytes.empty()) throw InputError("the file is empty");
    if (const char* format = other_format(bytes)) {
      throw InputError(std::string("this is a ") + format + " file, which is not read; save it as PNG or TIFF");
    }
    throw InputError("not a PNG, TIFF, npy, JPEG, BMP or PGM image");
  } catch (const InputError& fault) {
    throw InputError(valid_utf8(name + ": " + fault.what()));
  } catch (const std::bad_alloc&) {
    throw InputError(valid_utf8(name) + ": the image is too large for this machine's memory");
  }
}

ImageFile read_image(const std::filesystem::path& path) { return decode_image(read_bytes(path), path.string()); }

bool is_image_file(const std::filesystem::path& path) {
  std::FILE* file = std::fopen(path.c_str(), "rbe");
  if (file == nullptr) return false;
  std::array<char, signature_bytes> start{};
  const std::string_view bytes(start.data(), std::fread(start.data(), 1, start.size(), file));
  std::fclose(file);
  return decoder_for(bytes) != nullptr || other_format(bytes) != nullptr;
}

}  // namespace germgrain::host
