// Every scene in configs/ runs.
#include <catch2/catch.hpp>

#include "tests/support/scenes.hpp"
#include "tests/support/source_tree.hpp"

namespace germgrain::testing {

TEST_CASE("the scenes in configs run") {
  const auto scenes = source_files("configs", {".yaml"});
  CHECK(scenes.size() > 20);
  for (const auto& scene : scenes) {
    const Outcome outcome = program({"run", source_root() / scene, "--count", "1"}, Scratch());
    INFO(scene << ": " << outcome.errors);
    CHECK(outcome.status == 0);
  }
}

}  // namespace germgrain::testing
