// The commands for those who write plugins.
#pragma once

#include "host/cli/arguments.hpp"

namespace germgrain::cli {

Command plugin_new_command();
Command plugin_check_command();

}  // namespace germgrain::cli
