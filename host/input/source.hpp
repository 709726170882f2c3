// What an input is read from: a file, or data in memory, which mean what they would in a file.
#pragma once

#include <string>
#include <variant>

#include "host/files/csv_reader.hpp"
#include "host/files/number_format.hpp"

namespace germgrain::host {

struct PixelArray : NumberArray {
  std::string name;  ///< stands for the file in faults
};

/// Nothing, the name of a file, an image, or a table of points.
using InputSource = std::variant<std::monostate, std::string, PixelArray, CsvTable>;

inline std::string source_name(const InputSource& source) {
  if (const auto* table = std::get_if<CsvTable>(&source)) return table->file;
  const auto* array = std::get_if<PixelArray>(&source);
  return array ? array->name : std::get<std::string>(source);
}

}  // namespace germgrain::host
