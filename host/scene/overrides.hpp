// Changing one value of a scene by its dotted path, as --set and sweeps do.
#pragma once

#include <string>
#include <string_view>

#include "host/text/tree.hpp"

namespace germgrain::host {

/// Maps on the way are made if absent, and a number indexes a list. Faults are reported at the value's key place.
void set_path(Tree& scene, std::string_view path, const Tree& value);

/// Applies "a.b=VALUE", where the value is YAML. The bytes need not be UTF-8.
void apply_assignment(Tree& scene, const std::string& bytes);

}  // namespace germgrain::host
