// Tiles and bands are made and freed thousands of times. Left to itself, malloc hands their pages back to the system
// each time, and taking them again costs more than drawing on them.
#pragma once

#include <cstdlib>

namespace germgrain::host {

/// glibc keeps twice the largest block that it has seen freed, if that was under 32 MB. Showing it one is all that any
/// large array would do, so this suits a library too: what the process has set for itself stays in force.
inline void keep_freed_memory() {
  void* volatile block = std::malloc(size_t{31} << 20);
  std::free(block);
}

}  // namespace germgrain::host
