// The folders that keep what each release promised.
#pragma once

#include <catch2/catch.hpp>
#include <filesystem>
#include <vector>

namespace germgrain::testing {

inline std::filesystem::path this_release() { return GERMGRAIN_SOURCE_DIR "/tests/release/" GERMGRAIN_VERSION; }

inline std::vector<std::filesystem::path> releases() {
  std::vector<std::filesystem::path> folders;
  for (const auto& entry : std::filesystem::directory_iterator(this_release().parent_path()))
    if (entry.is_directory()) folders.push_back(entry.path());
  REQUIRE(!folders.empty());
  return folders;
}

}  // namespace germgrain::testing
