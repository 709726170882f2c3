// The scene in a file that `run` is given: a scene, or the results of the run that is to be repeated.
#pragma once

#include <filesystem>

#include "host/text/tree.hpp"

namespace germgrain::host {

/// Results of a later format are an InputError.
Tree read_stored_scene(const std::filesystem::path& file);

}  // namespace germgrain::host
