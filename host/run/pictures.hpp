// A sample's picture, made and written in bands of rows so that its size does not bound the memory.
#pragma once

#include <germgrain/data.hpp>

#include "host/engine/services.hpp"
#include "host/scene/file_names.hpp"
#include "host/scene/scene.hpp"

namespace germgrain::host {

/// The rows in each band of an image that wide.
int band_rows(int width);

/// Any part of the scene's picture, in its natural type.
Sample render_part(const Scene& scene, const CompositorRef& picture, const Call& call, const Grid& grid,
                   bool labels = false);

/// Writes the images, labels, depth and grain table that the scene asks for. `whole` is the model's picture if it has
/// been rendered already, or the input; else null.
void write_pictures(const Scene& scene, const Call& call, const Executor& executor, const OutputFolder& folder,
                    const SampleName& name, const Data* whole);

}  // namespace germgrain::host
