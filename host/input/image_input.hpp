// What an input image's values stand for: two phases, several, greys or colours.
#pragma once

#include "host/input/image_values.hpp"
#include "host/input/input.hpp"

namespace germgrain::host {

/// Applies `threshold`, `phase` and `log_contrast`, and notes what was assumed. What depends on all the pixels is
/// found by passes over them. Faults give the name.
void take_image(ImageValues image, const InputSettings& settings, const std::string& name, Input& input);

}  // namespace germgrain::host
