// A sample's picture, made and written in bands of rows so that its size does not bound the memory.
#pragma once

#include <germgrain/data.hpp>

#include "host/engine/bands.hpp"
#include "host/engine/services.hpp"
#include "host/scene/file_names.hpp"
#include "host/scene/scene.hpp"

namespace germgrain::host {

/// Any part of the scene's picture, in its natural type.
Sample render_part(const Scene& scene, const CompositorRef& picture, const Call& call, const Grid& grid,
                   bool labels = false);

/// The model's picture, rendered where it is read. The scene and the call's run must outlive it.
Bands rendered_bands(const Scene& scene, const Call& call, bool labels);

/// Writes the images, labels, depth and grain table that the scene asks for. `given` is the model's picture if it has
/// been rendered already, or the input; else null.
void write_pictures(const Scene& scene, const Call& call, const Executor& executor, const OutputFolder& folder,
                    const SampleName& name, const Bands* given);

}  // namespace germgrain::host
