// Tells a file's format by its first bytes.
#include <germgrain/error.hpp>

#include "host/files/stored_image.hpp"

namespace germgrain::host {
namespace {

using Decoder = std::unique_ptr<StoredImage>(const ByteSource&);

constexpr std::size_t signature_bytes = 18;

Decoder* decoder_for(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\x89PNG")) return open_png;
  for (const auto start : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(start)) return open_tiff;
  }
  if (bytes.starts_with("\x93NUMPY")) return open_npy;
  if (bytes.starts_with("\xFF\xD8\xFF")) return open_jpeg;
  // A table could start with the letters of the last two, so look a little further.
  if (bytes.starts_with("BM") && bytes.size() >= signature_bytes && bytes[16] == 0) return open_bmp;
  if (bytes.size() > 3 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6') {
    const std::size_t next = bytes.find_first_not_of(" \t\r\n", 2);
    if (next > 2 && next < bytes.size() && "#0123456789"sv.find(bytes[next]) != std::string_view::npos) {
      return open_pnm;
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

}  // namespace

std::unique_ptr<StoredImage> open_stored_image(const ByteSource& source) {
  const std::string start = source.start(signature_bytes);
  if (Decoder* decoder = decoder_for(start)) return decoder(source);
  if (start.empty()) throw InputError("the file is empty");
  if (const char* format = other_format(start)) {
    throw InputError(std::string("this is a ") + format + " file, which is not read; save it as PNG or TIFF");
  }
  throw InputError("not a PNG, TIFF, npy, JPEG, BMP or PGM image");
}

bool is_image_file(const std::filesystem::path& path) {
  // A look at a pipe would take its bytes from the reader that comes next.
  if (std::error_code missing; !std::filesystem::is_regular_file(path, missing)) return false;
  const std::string start = ByteSource::of_file(path).start(signature_bytes);
  return decoder_for(start) != nullptr || other_format(start) != nullptr;
}

}  // namespace germgrain::host
