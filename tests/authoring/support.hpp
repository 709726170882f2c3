// The plugins that are built for tests alone.
#pragma once

#include <string>

namespace germgrain::testing {

inline std::string test_plugin(const std::string& name) { return GERMGRAIN_BUILD_DIR "/tests/plugins/" + name + ".so"; }

}  // namespace germgrain::testing
