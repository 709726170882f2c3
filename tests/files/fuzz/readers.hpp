// What must hold for any bytes given to a reader: an InputError, or a sound result.
#pragma once

#include <cmath>
#include <stdexcept>

#include <germgrain/error.hpp>
#include <germgrain/value.hpp>

#include "host/files/csv_reader.hpp"
#include "host/files/image.hpp"
#include "host/text/decode.hpp"
#include "host/text/yaml_reader.hpp"
#include "host/text/yaml_writer.hpp"

namespace germgrain::host::test {

inline void insist(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

inline void probe_yaml(std::string_view bytes) {
  const Value value = to_value(parse_yaml(bytes, "f"));
  insist(to_value(parse_yaml(to_yaml(value), "again")) == value, "a scene is written as it was read");
}

inline void probe_csv(std::string_view bytes) {
  const CsvTable table = parse_csv(bytes, "f");
  for (const CsvColumn& column : table.columns) {
    insist((column.is_numeric() ? column.numbers.size() : column.text.size()) == table.rows, "columns are full");
  }
}

inline void probe_image(std::string_view bytes) {
  const ImageFile image = decode_image(bytes, "f");
  const std::size_t pixels = static_cast<std::size_t>(image.width) * image.height;
  insist(pixels > 0 && image.samples.size() == pixels * image.channels, "an image is full");
  insist(image.alpha.empty() || image.alpha.size() == pixels, "its alpha is full");
  for (const float sample : image.samples) insist(std::isfinite(sample), "samples are finite");
}

/// Throws if a reader misbehaves. Returns whether it accepted the bytes.
inline bool survives(void (*probe)(std::string_view), std::string_view bytes) {
  try {
    probe(bytes);
    return true;
  } catch (const InputError& fault) {
    insist(fault.what()[0] == 'f' && valid_utf8(fault.what()) == fault.what(), "a message names the file, in UTF-8");
    return false;
  }
}

}  // namespace germgrain::host::test
