// A scene's file as a tree.
#pragma once

#include "host/files/whole_file.hpp"
#include "host/text/decode.hpp"
#include "host/text/yaml_reader.hpp"

namespace germgrain::host {

inline Tree read_scene_file(const std::filesystem::path& path) {
  return parse_yaml(read_bytes(path, max_scene_bytes), valid_utf8(path.string()));
}

}  // namespace germgrain::host
