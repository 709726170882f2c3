// The C tables of a plugin's types. It is compiled once for a project, and each of its plugins links its own copy.
#include <germgrain/export.hpp>

namespace germgrain {

const gg_plugin* start_plugin(const char* name, const char* version) noexcept {
  try {
    static const auto* const plugin = new ExportedPlugin(name, version, registered_types());
    return plugin->get();
  } catch (...) {
    return nullptr;
  }
}

}  // namespace germgrain
