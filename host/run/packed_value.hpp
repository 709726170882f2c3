// A value as bytes and back, with nothing lost: JSON has no arrays, infinities or raw bytes.
//
// A value is its kind (one byte, as in abi.h) and then: nothing for null; eight bytes for a boolean, integer or number;
// a length and the bytes for text; a count and the items for a list, each after its key for a map; the number of
// dimensions, each side and the numbers for an array. All counts take eight bytes, and everything is little-endian.
#pragma once

#include <germgrain/value.hpp>

#include <string>
#include <string_view>

namespace germgrain::host {

std::string pack_value(const Value& value);

/// Throws InputError if the bytes are not exactly one value.
Value unpack_value(std::string_view bytes);

}  // namespace germgrain::host
