// Reads one YAML (or JSON) document into a Tree. Aliases and merge keys are resolved; every fault is an InputError
// with its place.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "host/text/tree.hpp"

namespace germgrain::host {

inline constexpr std::size_t max_scene_bytes = std::size_t{1} << 20;
inline constexpr std::size_t max_scene_nodes = 250'000;  ///< with aliases expanded
inline constexpr std::size_t max_map_keys = 2000;
inline constexpr int max_scene_depth = 64;

/// `bytes` may be in any encoding that decode_text knows; `name` stands for the file in places. Text that holds no
/// document gives a null tree.
Tree parse_yaml(std::string_view bytes, const std::string& name);

}  // namespace germgrain::host
