// An input file as the data that estimators see.
#pragma once

#include <germgrain/data.hpp>

#include <string>
#include <vector>

#include "host/files/image.hpp"
#include "host/scene/settings.hpp"

namespace germgrain::host {

enum class DataKind { binary, phases, grey, colour, points };

/// "two phases", "several phases", "grey", "colour" or "points".
const char* kind_name(DataKind kind);

/// Whether an estimator that reads these kinds is made for that one, rather than served by conversion.
bool suits(uint32_t reads, DataKind kind);

struct Input {
  Sample sample;
  DataKind kind = DataKind::grey;
  std::string unit;                ///< from the file's tags, if those were asked for
  Value description;               ///< for the results: its kind, its size and the phase taken
  std::vector<std::string> notes;  ///< what was assumed, without the file's name
};

/// Reads file number `index` of the settings. `pixel_size` serves where they give none. Faults name the file.
Input read_input(const InputSettings& settings, size_t index, double pixel_size);

}  // namespace germgrain::host
