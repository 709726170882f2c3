// What must hold for any bytes given to a reader: an InputError, or a sound result.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <germgrain/error.hpp>
#include <germgrain/value.hpp>

#include "host/files/csv_reader.hpp"
#include "host/files/image.hpp"
#include "host/scene/overrides.hpp"
#include "host/scene/study.hpp"
#include "host/text/decode.hpp"
#include "host/text/yaml_reader.hpp"
#include "host/text/yaml_writer.hpp"

namespace germgrain::host::test {

inline void insist(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

inline bool may_name_a_folder(const Tree& tree) {
  return tree.text.find('/') != std::string::npos ||
         std::any_of(tree.items.begin(), tree.items.end(), may_name_a_folder);
}

/// Wires the scene in a folder that does not exist, so that it reads no file.
inline void probe_tree(const Tree& scene) {
  static const Catalog catalog = find_plugins();
  if (may_name_a_folder(scene)) return;
  const Study study(catalog, scene, "absent/absent");
  insist(study.job_count() > 0, "a study has samples");
}

inline void probe_scene(std::string_view bytes) {
  const Tree scene = parse_yaml(bytes, "f");
  const Value value = to_value(scene);
  insist(to_value(parse_yaml(to_yaml(value), "again")) == value, "a scene is written as it was read");
  probe_tree(scene);
}

/// Each line is one --set.
inline void probe_set(std::string_view bytes) {
  Tree scene = parse_yaml(
      "window: {size: [64, 48]}\nestimators: {gaps: {type: contact, radii: [1, 2]}}\noutputs: {image: a.png}\n"
      "model: {type: boolean, germs: {type: poisson, intensity: 0.01}, grain: {type: disc, radius: 5}}",
      "f");
  for (std::size_t start = 0, end = 0; start < bytes.size(); start = end + 1) {
    end = std::min(bytes.find_first_of({"\n\0", 2}, start), bytes.size());
    apply_assignment(scene, std::string(bytes.substr(start, end - start)));
  }
  probe_tree(scene);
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
    const std::string_view message = fault.what();
    insist(message.starts_with("f:") || message.starts_with("--set"), "a message names its file or flag");
    insist(valid_utf8(message) == message, "a message is UTF-8");
    return false;
  }
}

}  // namespace germgrain::host::test
