// A DEFLATE encoder (RFC 1951) for filtered PNG rows: runs of zeros, and a Huffman code for all else.
//
// It exists because bands are encoded apart and then joined. libdeflate cannot leave a stream open, and zlib, which
// can, takes longer than rendering the picture.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace germgrain::host {

/// Appends blocks that end on a byte and refer to nothing before them, so any such pieces make one stream.
/// `data` holds less than 4 GB.
void append_deflated(std::string& stream, std::span<const std::uint8_t> data);

/// The empty final block that ends such a stream.
inline constexpr std::string_view deflate_end{"\x03\x00", 2};

}  // namespace germgrain::host
