// The writer of each format, for image_writer.cpp, which has checked the layout and settled the options.
#pragma once

#include "host/files/image_writer.hpp"

namespace germgrain::host {

using WriterOpener = std::unique_ptr<ImageWriter>(const std::filesystem::path& path, const ImageLayout& layout,
                                                  const ImageOptions& options);

WriterOpener open_png_writer, open_tiff_writer, open_npy_writer;

std::string png_bytes(const void* rows, const ImageLayout& layout, const ImageOptions& options);

}  // namespace germgrain::host
