// Data in memory as the data that estimators see, by the rules that hold for files.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "host/engine/input.hpp"
#include "host/files/csv_reader.hpp"

namespace germgrain::host {

/// Someone else's pixels: rows first, without gaps, channels side by side. They mean what they would in an npy file.
struct PixelArray {
  std::string name;  ///< stands for the file in faults
  std::variant<const uint8_t*, const uint16_t*, const float*> samples;
  size_t width = 0, height = 0, channels = 1;

  size_t count() const { return width * height * channels; }
};

/// Nothing, the name of a file, an image, or a table of points.
using InputSource = std::variant<std::monostate, std::string, PixelArray, CsvTable>;

/// As read_input, but the settings' own files and masks are not used. Bytes of 0 and 1 and finite floats are not
/// copied, so an array must outlive the input.
Input take_input(const InputSettings& settings, const InputSource& source, const InputSource& mask, double pixel_size);

}  // namespace germgrain::host
